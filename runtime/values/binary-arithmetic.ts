import { shortened } from "../protocol/operands.js";
import type { BinaryName } from "../protocol/operators.js";
import { toBitCount } from "./integers.js";

function shiftCount(count: bigint): bigint {
  return BigInt(toBitCount(count, "a shift count"));
}

/** Python's remainder, which takes the divisor's sign. */
function floorMod(a: bigint, b: bigint): bigint {
  if (b === 0n) throw new RangeError("division by zero");
  return ((a % b) + b) % b;
}

/** The width times the exponent's bits: a power takes one multiplication at full width for each of those. */
const MAX_POWER_WORK = 2 ** 28;

/** Wraps at each step, so that a large exponent never builds a large number. */
function wrappingPower(base: bigint, exponent: bigint, bits: number): bigint {
  if (exponent < 0n)
    throw new RangeError(`the exponent must not be negative, but is ${shortened(exponent)}`);
  const digits = exponent.toString(2);
  if (digits.length * bits > MAX_POWER_WORK)
    throw new RangeError(
      `at ${bits} bits, an exponent may have at most ${Math.floor(MAX_POWER_WORK / bits)} bits, not ${digits.length}`,
    );
  const factor = BigInt.asUintN(bits, base);
  let result = 1n;
  for (const digit of digits)
    result = BigInt.asUintN(bits, result * result * (digit === "1" ? factor : 1n));
  return result;
}

/** Python's integer operators. The caller masks the result to `bits`. */
export const BINARY_ARITHMETIC: Record<BinaryName, (a: bigint, b: bigint, bits: number) => bigint> =
  {
    or: (a, b) => a | b,
    and: (a, b) => a & b,
    xor: (a, b) => a ^ b,
    lshift: (a, b) => a << shiftCount(b),
    rshift: (a, b) => a >> shiftCount(b),
    urshift: (a, b, bits) => (a < 0n ? BigInt.asUintN(bits, a) : a) >> shiftCount(b),
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    truediv: (a, b) => (a - floorMod(a, b)) / b,
    mod: floorMod,
    pow: wrappingPower,
  };
