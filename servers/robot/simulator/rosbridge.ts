import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';

export type Fields = Record<string, unknown>;

export interface Graph {
  rosVersion: number;
  /** Each topic's type, as `package/Type`. */
  topics: Record<string, string>;
  services: Record<string, (args: Fields) => Fields>;
  /** The topics that a node listens to. */
  listeners?: Record<string, (message: Fields) => void>;
  /** Topics that send their last message to each new subscriber. */
  latched?: Record<string, () => Fields>;
  /** False where rosapi is not running. */
  rosapi?: boolean;
}

interface Peer {
  subscriptions: Map<string, { throttleMs: number; sentAt: number }>;
  advertised: Set<string>;
}

/** A simulated rosbridge on loopback. Like the real one, it acknowledges nothing and drops bad messages in silence. */
export class SimulatedBridge {
  readonly #graph: Graph;
  readonly #server: WebSocketServer;
  readonly #peers = new Map<WebSocket, Peer>();
  #isAccepting = true;

  private constructor(graph: Graph, port: number) {
    this.#graph = graph;
    this.#server = new WebSocketServer({ host: '127.0.0.1', port, verifyClient: () => this.#isAccepting });
    this.#server.on('connection', (socket) => {
      const peer: Peer = { subscriptions: new Map(), advertised: new Set() };
      this.#peers.set(socket, peer);
      socket.on('error', () => {}).on('close', () => this.#peers.delete(socket));
      socket.on('message', (text) => {
        try {
          this.#handle(socket, peer, JSON.parse(String(text)));
        } catch {
          // The real one only logs this on its own side.
        }
      });
    });
  }

  static async start(graph: Graph, port = 0): Promise<SimulatedBridge> {
    const bridge = new SimulatedBridge(graph, port);
    await once(bridge.#server, 'listening');
    return bridge;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  /** The message is made only if someone is due to get it. */
  publish(topic: string, message: () => Fields): void {
    for (const [socket, { subscriptions }] of this.#peers) {
      const subscription = subscriptions.get(topic);
      if (!subscription || performance.now() - subscription.sentAt < subscription.throttleMs) continue;
      subscription.sentAt = performance.now();
      socket.send(JSON.stringify({ op: 'publish', topic, msg: message() }));
    }
  }

  header(seconds: number): Fields {
    const [whole, nanos] = [Math.floor(seconds), Math.floor((seconds % 1) * 1e9)];
    const stamp = this.#graph.rosVersion === 1 ? { secs: whole, nsecs: nanos } : { sec: whole, nanosec: nanos };
    return { stamp, frame_id: '' };
  }

  dropConnections(): void {
    for (const socket of this.#peers.keys()) socket.terminate();
  }

  refuseConnections(): void {
    this.#isAccepting = false;
    this.dropConnections();
  }

  stop(): Promise<void> {
    this.dropConnections();
    return new Promise((resolve) => this.#server.close(() => resolve()));
  }

  #handle(socket: WebSocket, peer: Peer, { op, id, service, args, type, msg, ...rest }: Fields): void {
    const topic = absolute(rest.topic);
    const given = this.#graph.rosVersion === 2 ? String(type).replace('/msg/', '/') : type;
    const isRightType = type === undefined || given === this.#graph.topics[topic];
    if (op === 'call_service')
      socket.send(JSON.stringify({ op: 'service_response', id, service, ...this.#call(absolute(service), args) }));
    if (op === 'advertise' && isRightType) peer.advertised.add(topic);
    if (op === 'unadvertise') peer.advertised.delete(topic);
    if (op === 'publish' && peer.advertised.has(topic)) this.#graph.listeners?.[topic]?.(msg as Fields);
    if (op === 'unsubscribe') peer.subscriptions.delete(topic);
    if (op !== 'subscribe' || !isRightType) return;
    peer.subscriptions.set(topic, { throttleMs: Number(rest.throttle_rate ?? 0), sentAt: -Infinity });
    const last = this.#graph.latched?.[topic];
    if (last) socket.send(JSON.stringify({ op: 'publish', topic, msg: last() }));
  }

  #call(name: string, args: unknown): { result: boolean; values: Fields | string } {
    const service = this.#graph.services[name] ?? (this.#graph.rosapi === false ? undefined : this.#rosapi()[name]);
    if (!service) return { result: false, values: `Service ${name} does not exist` };
    try {
      return { result: true, values: service((args ?? {}) as Fields) };
    } catch (error) {
      return { result: false, values: (error as Error).message };
    }
  }

  #rosapi(): Graph['services'] {
    const { topics, services, rosVersion } = this.#graph;
    const types = Object.values(topics).map((type) => (rosVersion === 2 ? type.replace('/', '/msg/') : type));
    return {
      '/rosapi/topics': () => ({ topics: Object.keys(topics), types }),
      '/rosapi/services': () => ({ services: Object.keys(services) }),
      ...(rosVersion === 2 && { '/rosapi/get_ros_version': () => ({ version: 2, distro: 'humble' }) }),
    };
  }
}

/** A relative name is taken from the root. */
function absolute(name: unknown): string {
  return String(name).replace(/^\/?/, '/');
}
