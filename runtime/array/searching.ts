// The functions that find and choose elements.
import { type KeyTuple, keyTuple } from "../protocol/key-tuple.js";
import { allocate, type Block, bytesOf, cast, copyOf, sameShape, scalarAt } from "./block.js";
import { broadcastShape, broadcastTo } from "./broadcast.js";
import { checkOptions, toBlock } from "./convert.js";
import { DTYPES, type DType } from "./dtypes.js";
import { elementwise, promoted, toInput } from "./elementwise.js";
import { choose, positionsOfTrue, unitsOf } from "./kernels/rows.js";
import { countTrue } from "./kernels/words.js";
import { stridesOf } from "./layout.js";
import { type ArrayLike, type NDArray, type Reduced, wrap } from "./ndarray.js";
import { OPERATIONS } from "./operations.js";
import { all, sum } from "./reductions.js";
import type { DTypeOf, KindOf, MaxRank, Promote, RankOf } from "./types.js";

type Positions = NDArray<"int64", 1>;

interface PositionsByRank {
  [rank: number]: Positions[];
  1: [Positions];
  2: [Positions, Positions];
  3: [Positions, Positions, Positions];
  4: [Positions, Positions, Positions, Positions];
}

function truthOf(value: ArrayLike): Block {
  const block = toBlock(value);
  return block.dtype === "bool" ? block : elementwise(OPERATIONS.ne, [block, 0]);
}

/** For each axis, the positions of the elements that are not zero. The result indexes an array as it is. */
export function nonzero<T extends ArrayLike>(value: T): KeyTuple<PositionsByRank[RankOf<T>]> {
  const { shape, data } = truthOf(value);
  if (shape.length === 0) throw new RangeError("nonzero needs an array with at least one axis");
  const flat = positionsOfTrue(bytesOf(data));
  const words = new Uint32Array(flat.buffer);
  const along = (stride: number, axis: number): BigInt64Array => {
    const positions = new Uint32Array(words.length);
    for (let low = 0; low < words.length; low += 2)
      positions[low] = Math.floor(words[low] / stride) % shape[axis];
    return new BigInt64Array(positions.buffer);
  };
  const axes = shape.length === 1 ? [flat] : stridesOf(shape).map(along);
  return keyTuple(
    ...axes.map((each) => wrap({ dtype: "int64", shape: [flat.length], data: each })),
  ) as never;
}

/** The same as `nonzero`. */
export function where<T extends ArrayLike>(condition: T): KeyTuple<PositionsByRank[RankOf<T>]>;
/** `a` where the condition holds, and `b` elsewhere. */
export function where<T extends ArrayLike, A extends ArrayLike, B extends ArrayLike>(
  condition: T,
  a: A,
  b: B,
): NDArray<Promote<KindOf<A>, KindOf<B>>, MaxRank<RankOf<T>, MaxRank<RankOf<A>, RankOf<B>>>>;
export function where(condition: ArrayLike, ...choices: ArrayLike[]): unknown {
  if (choices.length === 0) return nonzero(condition);
  if (choices.length !== 2)
    throw new TypeError("where takes a condition, and either two choices or none");
  const inputs = choices.map(toInput);
  const dtype = promoted(inputs);
  const blocks = [truthOf(condition), ...inputs.map((input) => toBlock(input, dtype))];
  const result = allocate(dtype, broadcastShape(blocks.map(({ shape }) => shape)));
  const [mask, a, b] = blocks.map((block) => unitsOf(broadcastTo(block, result.shape).data));
  choose(mask as Uint8Array, a, b, DTYPES[dtype].bits === 64 ? 1 : 0, unitsOf(result.data));
  return wrap(result);
}

export function countNonzero(value: ArrayLike): number;
export function countNonzero<T extends ArrayLike>(
  value: T,
  axis: number,
): Reduced<"int64", RankOf<T>>;
export function countNonzero(value: ArrayLike, axis?: number): unknown {
  const mask = truthOf(value);
  if (axis === undefined) return countTrue(bytesOf(mask.data));
  const counts = sum(mask, axis);
  return counts.shape.length === 0 ? scalarAt(counts, 0) : wrap(counts);
}

/** The distinct elements, in order. Every `NaN` counts as one value. */
export function unique<T extends ArrayLike>(
  value: T,
  options?: { readonly returnCounts?: false },
): NDArray<DTypeOf<T>, 1>;
export function unique<T extends ArrayLike>(
  value: T,
  options: { readonly returnCounts: true },
): [NDArray<DTypeOf<T>, 1>, Positions];
export function unique(
  value: ArrayLike,
  options: { readonly returnCounts?: boolean } = {},
): unknown {
  checkOptions("unique", options, ["returnCounts"]);
  const { dtype, data } = copyOf(toBlock(value));
  data.sort();
  const counts = new Float64Array(data.length);
  let length = 0;
  for (let index = 0; index < data.length; index++) {
    const isNew =
      length === 0 || !(data[index] === data[length - 1] || Number.isNaN(data[length - 1]));
    if (isNew) data[length++] = data[index];
    counts[length - 1]++;
  }
  const first = (from: Block["data"], as: DType): Block => ({
    dtype: as,
    shape: [length],
    data: from.slice(0, length),
  });
  const values = wrap(first(data, dtype));
  return options.returnCounts ? [values, wrap(cast(first(counts, "float64"), "int64"))] : values;
}

/** Whether the shapes and all the elements are equal. */
export function arrayEqual(a: ArrayLike, b: ArrayLike): boolean {
  const blocks = [toBlock(a), toBlock(b)];
  return (
    sameShape(blocks[0].shape, blocks[1].shape) &&
    all(elementwise(OPERATIONS.eq, blocks)).data[0] === 1
  );
}
