import type { BinaryName, ComparisonName, UnaryName } from "./operators.js";

/** What JavaScript does with each operator. The operands are typed as numbers only to satisfy the compiler. */
export const NATIVE: Record<
  UnaryName | BinaryName | ComparisonName,
  (a: number, b: number) => unknown
> = {
  invert: (a) => ~a,
  neg: (a) => -a,
  pos: (a) => +a,
  or: (a, b) => a | b,
  and: (a, b) => a & b,
  xor: (a, b) => a ^ b,
  lshift: (a, b) => a << b,
  rshift: (a, b) => a >> b,
  urshift: (a, b) => a >>> b,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  truediv: (a, b) => a / b,
  mod: (a, b) => a % b,
  pow: (a, b) => a ** b,
  eq: (a, b) => a == b,
  ne: (a, b) => a != b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};
