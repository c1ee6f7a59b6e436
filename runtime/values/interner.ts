/** A number while it is a small integer to the engine, else a bigint; so equal values are always `===`. */
export type Bits = number | bigint;

export function compact(bits: Bits): Bits {
  return bits < 2 ** 30 ? Number(bits) : bits;
}

/** V8 hashes a bigint by its lowest bits alone, which most wide flags share. */
export function keyOf(bits: Bits): number | string {
  return typeof bits === "number" ? bits : bits.toString(32);
}

const SLOTS = 4096;

export function slotOf(bits: number): number {
  return Math.imul(bits, 0x9e3779b1) >>> 20;
}

/** Gives the one object that has these bits, for as long as anyone holds it. */
export interface Interner<T> {
  (bits: Bits): T;
  /** Looking up a weak reference is slow, so the values in use sit here too, by `slotOf`. */
  readonly slots: (T | undefined)[];
}

export function interner<T extends object>(make: (bits: Bits) => T): Interner<T> {
  const slots: (T | undefined)[] = [];
  const living = new Map<number | string, WeakRef<T>>();
  // Hermes has weak references but no registry, and keeps the empty ones.
  const collected =
    globalThis.FinalizationRegistry &&
    new FinalizationRegistry<number | string>(
      (key) => living.get(key)?.deref() || living.delete(key),
    );

  function find(given: Bits): T {
    const bits = compact(given);
    const key = keyOf(bits);
    let value = living.get(key)?.deref();
    if (!value) {
      value = make(bits);
      living.set(key, new WeakRef(value));
      collected?.register(value, key);
    }
    if (typeof bits !== "number") return value;
    if (!slots.length) {
      slots.length = SLOTS;
      // A slot must keep nothing alive past the running job.
      Promise.resolve().then(() => {
        slots.length = 0;
      });
    }
    slots[slotOf(bits)] = value;
    return value;
  }

  return Object.assign(find, { slots });
}
