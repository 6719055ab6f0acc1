import { createCipheriv, hash } from 'node:crypto';
import { randomBernoulli, randomExponential, randomNormal, randomPoisson, randomUniform } from 'd3-random';

const BYTES_A_NUMBER = 6;
const BLOCK = Buffer.alloc(BYTES_A_NUMBER * 512);

/** One source of chance in a model. Each method gives a function that draws the next sample. */
export interface Stream {
  uniform(low: number, high: number): () => number;
  exponential(mean: number): () => number;
  triangular(low: number, mode: number, high: number): () => number;
  normal(mean: number, deviation: number): () => number;
  poisson(mean: number): () => number;
  bernoulli(probability: number): () => boolean;
}

/** The same seed, replication and name give the same numbers, whatever the model's parameters are. */
export function randomStream(seed: number, replication: number, name: string): Stream {
  const source = uniformSource(JSON.stringify([seed, replication, name]));
  return {
    uniform: randomUniform.source(source),
    exponential: (mean) => randomExponential.source(source)(1 / mean),
    triangular: (low, mode, high) => () => triangular(source(), low, mode, high),
    normal: randomNormal.source(source),
    poisson: randomPoisson.source(source),
    bernoulli(probability) {
      const draw = randomBernoulli.source(source)(probability);
      return () => draw() === 1;
    },
  };
}

/** AES in counter mode. The period of d3's own generator is so short that long replications would overlap. */
function uniformSource(key: string): () => number {
  const cipher = createCipheriv('aes-256-ctr', hash('sha256', key, 'buffer'), Buffer.alloc(16));
  let bytes = Buffer.alloc(0);
  let offset = 0;
  return () => {
    if (offset === bytes.length) [bytes, offset] = [cipher.update(BLOCK), 0];
    offset += BYTES_A_NUMBER;
    return bytes.readUIntLE(offset - BYTES_A_NUMBER, BYTES_A_NUMBER) / 2 ** (8 * BYTES_A_NUMBER);
  };
}

function triangular(uniform: number, low: number, mode: number, high: number): number {
  const width = high - low;
  return uniform * width <= mode - low
    ? low + Math.sqrt(uniform * width * (mode - low))
    : high - Math.sqrt((1 - uniform) * width * (high - mode));
}
