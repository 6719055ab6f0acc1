// A preload (`node --import`) for other projects' programs, which listen on every interface unless told otherwise.
import { Server } from 'node:net';

// Giving `listen` a host would make it asynchronous, and some programs read their port on the next line.
const bind = Server.prototype._listen2;
if (!bind) throw new Error('This Node version binds in another way, so the program cannot be kept to loopback.');

Server.prototype._listen2 = function (address, port, addressType, ...rest) {
  const isEverywhere = port >= 0 && [null, undefined, '::', '0.0.0.0'].includes(address);
  bind.call(this, isEverywhere ? '127.0.0.1' : address, port, isEverywhere ? 4 : addressType, ...rest);
  if (isEverywhere)
    this.once('listening', () => console.error(`Bound to ${this.address()?.address}:${this.address()?.port}`));
};
