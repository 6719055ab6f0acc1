/** Changes nothing on the wire. Without a transformer, tRPC's types lose the named fields of open objects. */
export const PLAIN_JSON = {
  serialize: (value: unknown): unknown => value,
  deserialize: (value: unknown): unknown => value,
};
