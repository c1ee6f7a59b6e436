import { type Block, bytesOf, cast, checkAxis, mapLines, shapeText, sizeOf } from "./block.js";
import { DTYPES, type DType, isBig, isFloat, type Storage } from "./dtypes.js";
import { countTrue } from "./kernels/words.js";

/** With no axis, the whole array is one line. */
function reduce(
  block: Block,
  axis: number | undefined,
  dtype: DType,
  combine: (line: Storage) => number | bigint,
): Block {
  const source =
    axis === undefined
      ? { dtype: block.dtype, shape: [block.data.length], data: block.data }
      : block;
  const along = checkAxis(axis ?? 0, source.shape);
  const { data } = mapLines(source, along, dtype, 1, (line, result) => {
    result[0] = combine(line);
  });
  return { dtype, data, shape: source.shape.filter((_, index) => index !== along) };
}

export function any(block: Block, axis?: number): Block {
  return reduce(cast(block, "bool"), axis, "bool", (line) =>
    Number((line as Uint8Array).includes(1)),
  );
}

export function all(block: Block, axis?: number): Block {
  return reduce(cast(block, "bool"), axis, "bool", (line) =>
    Number(!(line as Uint8Array).includes(0)),
  );
}

/** NumPy's order of addition, which keeps the rounding error small and gives the same last bit. */
function pairwiseSum(values: Float64Array, round: (value: number) => number): number {
  const { length } = values;
  const add = (a: number, b: number): number => round(a + b);
  if (length < 8) return values.reduce(add, 0);
  if (length > 128) {
    const half = (length >>> 4) << 3;
    return add(
      pairwiseSum(values.subarray(0, half), round),
      pairwiseSum(values.subarray(half), round),
    );
  }
  const lanes = Array.from(values.subarray(0, 8));
  const whole = length - (length % 8);
  for (let index = 8; index < whole; index++)
    lanes[index & 7] = round(lanes[index & 7] + values[index]);
  const joined = add(
    add(add(lanes[0], lanes[1]), add(lanes[2], lanes[3])),
    add(add(lanes[4], lanes[5]), add(lanes[6], lanes[7])),
  );
  return add(0, values.subarray(whole).reduce(add, joined));
}

function integerSum(line: Storage, dtype: DType): bigint {
  if (dtype === "bool") return BigInt(countTrue(bytesOf(line)));
  if (isBig(dtype)) return (line as BigInt64Array).reduce((total, value) => total + value, 0n);
  // A double holds the sum of this many 32-bit integers exactly.
  const run = 2 ** 20;
  let total = 0n;
  for (let start = 0; start < line.length; start += run)
    total += BigInt(
      (line as Int32Array).subarray(start, start + run).reduce((part, value) => part + value, 0),
    );
  return total;
}

export function sum(block: Block, axis?: number): Block {
  const { dtype, shape } = block;
  if (!isFloat(dtype))
    return reduce(block, axis, DTYPES[dtype].kind === "unsigned" ? "uint64" : "int64", (line) =>
      integerSum(line, dtype),
    );
  const round = dtype === "float32" ? Math.fround : (value: number) => value;
  // NumPy adds pairwise only along elements that are next to each other.
  const isContiguous = axis === undefined || sizeOf(shape.slice(checkAxis(axis, shape) + 1)) === 1;
  return reduce(block, axis, dtype, (line) =>
    isContiguous
      ? pairwiseSum(line as Float64Array, round)
      : (line as Float64Array).reduce((a, b) => round(a + b), 0),
  );
}

function lengthAlong({ data, shape }: Block, axis: number | undefined): number {
  return axis === undefined ? data.length : shape[checkAxis(axis, shape)];
}

/** A `NaN` wins, as in NumPy. */
export function extreme(block: Block, name: "min" | "max", axis?: number): Block {
  const length = lengthAlong(block, axis);
  if (length === 0)
    throw new RangeError(
      `${name} needs at least one element, and the shape is ${shapeText(block.shape)}`,
    );
  return reduce(block, axis, block.dtype, (line) => {
    let best = line[0];
    for (let index = 1; index < line.length; index++) {
      const value = line[index];
      if ((name === "min" ? value < best : value > best) || Number.isNaN(value)) best = value;
    }
    return best;
  });
}

export function mean(block: Block, axis?: number): Block {
  const total = sum(isFloat(block.dtype) ? block : cast(block, "float64"), axis);
  const count = lengthAlong(block, axis);
  return { ...total, data: (total.data as Float64Array).map((each) => each / count) };
}
