import type { Operand } from "./result-types.js";

const MARK = Symbol.for("ts-dunder.keys");

/** What `a[i, j]` passes. It is an array, which `isKeyTuple` tells from the list in `a[[i, j]]`. */
export type KeyTuple<Keys extends readonly unknown[] = readonly unknown[]> = Keys & {
  readonly "~keys": true;
};

export function keyTuple<Keys extends Operand[]>(...keys: Keys): KeyTuple<Keys> {
  return Object.defineProperty(keys, MARK, { value: true }) as KeyTuple<Keys>;
}

export function isKeyTuple(key: unknown): key is KeyTuple {
  return Array.isArray(key) && MARK in key;
}
