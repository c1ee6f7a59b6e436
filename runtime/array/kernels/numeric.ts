// Arithmetic, shifts and comparisons. Up to 32 bits, elements pass in chunks through arrays of doubles: the engine
// converts them natively, and each loop sees one kind of array for ever. The store wraps or rounds to the dtype.
import type { Block, Elements } from "../block.js";
import { DTYPES, isBig, isFloat, type Storage } from "../dtypes.js";

type Loop = (a: Float64Array, b: Float64Array, length: number, bits: number) => void;

function bitsIn(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function bigPower(base: bigint, exponent: bigint): bigint {
  if (exponent === 0n) return 1n;
  return BigInt.asUintN(64, bigPower(base, exponent >> 1n) ** 2n * (exponent & 1n ? base : 1n));
}

const LOOPS = {
  add(a, b, length) {
    for (let i = 0; i < length; i++) a[i] += b[i];
  },
  sub(a, b, length) {
    for (let i = 0; i < length; i++) a[i] -= b[i];
  },
  mul(a, b, length) {
    for (let i = 0; i < length; i++) a[i] *= b[i];
  },
  // A double would lose the low bits of a 32-bit product.
  wrappingMul(a, b, length) {
    for (let i = 0; i < length; i++) a[i] = Math.imul(a[i], b[i]);
  },
  truediv(a, b, length) {
    for (let i = 0; i < length; i++) a[i] /= b[i];
  },
  // The remainder has the divisor's sign. An integer's is 0 for a divisor of 0, as the store makes of NaN.
  mod(a, b, length) {
    for (let i = 0; i < length; i++) {
      const rest = a[i] % b[i];
      a[i] = rest === 0 ? (b[i] < 0 ? -0 : 0) : rest < 0 !== b[i] < 0 ? rest + b[i] : rest;
    }
  },
  // C gives 1 where JavaScript gives NaN.
  pow(a, b, length) {
    for (let i = 0; i < length; i++)
      a[i] = a[i] === 1 || (a[i] === -1 && Math.abs(b[i]) === Infinity) ? 1 : a[i] ** b[i];
  },
  wrappingPow(a, b, length) {
    for (let i = 0; i < length; i++) {
      let result = 1;
      for (
        let base = a[i] | 0, rest = b[i] >>> 0;
        rest > 0;
        rest >>>= 1, base = Math.imul(base, base)
      )
        if (rest & 1) result = Math.imul(result, base);
      a[i] = result;
    }
  },
  count(a, _, length) {
    for (let i = 0; i < length; i++) a[i] = bitsIn(Math.abs(a[i]));
  },
  neg(a, _, length) {
    for (let i = 0; i < length; i++) a[i] = -a[i];
  },
  // As in NumPy, a count that is negative or past the width shifts everything out.
  lshift(a, b, length, bits) {
    for (let i = 0; i < length; i++) a[i] = b[i] >= 0 && b[i] < bits ? a[i] << b[i] : 0;
  },
  rshift(a, b, length, bits) {
    for (let i = 0; i < length; i++)
      a[i] =
        b[i] >= 0 && b[i] < bits ? (a[i] < 0 ? a[i] >> b[i] : a[i] >>> b[i]) : a[i] < 0 ? -1 : 0;
  },
  eq(a, b, length) {
    for (let i = 0; i < length; i++) a[i] = +(a[i] === b[i]);
  },
  ne(a, b, length) {
    for (let i = 0; i < length; i++) a[i] = +(a[i] !== b[i]);
  },
  lt(a, b, length) {
    for (let i = 0; i < length; i++) a[i] = +(a[i] < b[i]);
  },
  le(a, b, length) {
    for (let i = 0; i < length; i++) a[i] = +(a[i] <= b[i]);
  },
} satisfies Record<string, Loop>;

export type NumericName = Exclude<keyof typeof LOOPS, "wrappingMul" | "wrappingPow">;

const WRAPPING: Partial<Record<NumericName, Loop>> = {
  mul: LOOPS.wrappingMul,
  pow: LOOPS.wrappingPow,
};

const BIG: Partial<Record<NumericName, (a: bigint, b: bigint) => bigint | number>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  neg: (a) => -a,
  mod: (a, b) => (b === 0n ? 0n : ((a % b) + b) % b),
  pow: bigPower,
  count: (a) => (a < 0n ? -a : a).toString(2).replaceAll("0", "").length,
  lshift: (a, b) => (b >= 0n && b < 64n ? a << b : 0n),
  rshift: (a, b) => a >> (b >= 0n && b < 64n ? b : 64n),
  eq: (a, b) => +(a === b),
  ne: (a, b) => +(a !== b),
  lt: (a, b) => +(a < b),
  le: (a, b) => +(a <= b),
};

const CHUNK = 2048;

export function numeric(name: NumericName, left: Block, right: Block, out: Storage): void {
  if (isBig(left.dtype)) {
    const combine = BIG[name] as (a: unknown, b: unknown) => bigint;
    for (let index = 0; index < out.length; index++)
      out[index] = combine(left.data[index], right.data[index]);
    return;
  }
  const loop: Loop = (!isFloat(left.dtype) && WRAPPING[name]) || LOOPS[name];
  const [a, b] = [0, 1].map(() => new Float64Array(Math.min(CHUNK, out.length)));
  for (let start = 0; start < out.length; start += CHUNK) {
    const length = Math.min(CHUNK, out.length - start);
    a.set((left.data as Elements).subarray(start, start + length));
    b.set((right.data as Elements).subarray(start, start + length));
    loop(a, b, length, DTYPES[left.dtype].bits);
    (out as Elements).set(a.subarray(0, length), start);
  }
}
