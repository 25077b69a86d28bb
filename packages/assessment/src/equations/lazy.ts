// Values that are worked out only if they are read.
import { byYear } from "@wham-ts/growth";

/** A value that is worked out when it is first asked for. */
export function once<T>(make: () => T): () => T {
  const made = byYear(make);
  return () => made(0);
}

const MAKERS = Symbol("makers");
type Lazy = { readonly [MAKERS]: Readonly<Record<string, () => unknown>> };
const getters: Record<string, PropertyDescriptor> = {};

/**
 * Gives an object further properties, each worked out whenever it is read. They are its own, so a spread copies them.
 *
 * `get` in an object literal would do the same. But V8 keeps each such getter among its long-lived objects, and with it
 * all that the getter can reach, which costs a simulation a third of its time. So all objects share these getters.
 */
export function withLazy<T extends object, L>(object: T, makers: { readonly [K in keyof L]: () => L[K] }): T & L {
  Object.defineProperty(object, MAKERS, { value: makers });
  for (const key of Object.keys(makers)) {
    getters[key] ??= {
      enumerable: true,
      get(this: Lazy) {
        return this[MAKERS][key]();
      },
    };
    Object.defineProperty(object, key, getters[key]);
  }
  return object as T & L;
}
