import { inspect } from "node:util";
import { operator } from "ts-dunder";
import { expect } from "vitest";

export const SEEDED = { seed: 20261220, numRuns: 200 };

/** Checks that `String` and `console.log` both show this text. */
export function expectText(value, text) {
  expect([String(value), `${value}`, inspect(value)]).toEqual([text, text, text]);
}

/** Checks that each named method gives what its operator gives. */
export function expectMethodsAgree(left, right, methods) {
  for (const [entry, method] of Object.entries(methods))
    expect([entry, left[method](right)]).toEqual([entry, operator[entry](left, right)]);
}

export const SET_METHODS = {
  or: "or",
  and: "and",
  xor: "xor",
  sub: "difference",
  invert: "invert",
  eq: "equals",
  le: "isSubsetOf",
  ge: "isSupersetOf",
  lt: "isProperSubsetOf",
  gt: "isProperSupersetOf",
};

export function throughJSON(value) {
  return JSON.parse(JSON.stringify(value));
}
