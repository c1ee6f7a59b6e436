import { bitLength, type Integer, toBigInt, toBitCount } from "./integers.js";

/** NumPy's `binary_repr`: a sign and digits, or two's complement when a width is given. */
export function binaryRepr(value: Integer, width?: number): string {
  const integer = toBigInt(value, "the value");
  if (width === undefined) return integer.toString(2);
  const bits = toBitCount(width, "the width");
  const needed = integer < 0n ? bitLength(~integer) + 1 : bitLength(integer);
  if (needed > bits)
    throw new RangeError(`${integer} needs a width of at least ${needed}, not ${bits}`);
  return BigInt.asUintN(bits, integer).toString(2).padStart(bits, "0");
}
