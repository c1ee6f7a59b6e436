import { typeName } from "../protocol/operands.js";
import { allocate, cast, copyOf, type Shape } from "./block.js";
import { broadcastTo } from "./broadcast.js";
import { isBlock, isWhole, toBlock, toShape } from "./convert.js";
import { checkDType, type DType, isFloat } from "./dtypes.js";
import { type ArrayLike, NDArray, wrap } from "./ndarray.js";
import type { DTypeOf, RankOf, RankOfShape } from "./types.js";

function optional(dtype: DType | undefined): DType | undefined {
  return dtype === undefined ? undefined : checkDType(dtype);
}

/** A new array. With no dtype, whole numbers give `int64` and other numbers `float64`. */
export function array<T extends ArrayLike, D extends DType = DTypeOf<T>>(
  data: T,
  dtype?: D,
): NDArray<NoInfer<D>, RankOf<T>> {
  const block = toBlock(data, optional(dtype));
  const source: unknown = isBlock(data) ? data.data : data;
  return wrap(
    ArrayBuffer.isView(source) && source.buffer === block.data.buffer ? copyOf(block) : block,
  );
}

/** Like `array`, but shares the memory of an array or a typed array that has the dtype. */
export function asarray<T extends ArrayLike, D extends DType = DTypeOf<T>>(
  data: T,
  dtype?: D,
): NDArray<NoInfer<D>, RankOf<T>> {
  const block = toBlock(data, optional(dtype));
  return block instanceof NDArray ? block : wrap(block);
}

export function zeros<const S extends number | Shape, D extends DType = "float64">(
  shape: S,
  dtype?: D,
): NDArray<NoInfer<D>, RankOfShape<S>> {
  return wrap(allocate(optional(dtype) ?? "float64", toShape(shape)));
}

export function ones<const S extends number | Shape, D extends DType = "float64">(
  shape: S,
  dtype?: D,
): NDArray<NoInfer<D>, RankOfShape<S>> {
  return full(shape, 1, (dtype ?? "float64") as D);
}

export function full<
  const S extends number | Shape,
  T extends ArrayLike,
  D extends DType = DTypeOf<T>,
>(shape: S, value: T, dtype?: D): NDArray<NoInfer<D>, RankOfShape<S>> {
  return wrap(broadcastTo(array(value, dtype), toShape(shape)));
}

type Bound = number | bigint;
type Counted = "int64" | "float64";

/** From `start`, by `step`, up to but not including `stop`. The dtype is `int64` if all are whole. */
export function arange<D extends DType = Counted>(stop: Bound, dtype?: D): NDArray<NoInfer<D>, 1>;
export function arange<D extends DType = Counted>(
  start: Bound,
  stop: Bound,
  dtype?: D,
): NDArray<NoInfer<D>, 1>;
export function arange<D extends DType = Counted>(
  start: Bound,
  stop: Bound,
  step: Bound,
  dtype?: D,
): NDArray<NoInfer<D>, 1>;
export function arange(...parameters: unknown[]): NDArray {
  const given = parameters.filter((each) => each !== undefined);
  const dtype =
    typeof given[given.length - 1] === "string" ? checkDType(given.pop() as DType) : undefined;
  const odd = given.find((each) => typeof each !== "bigint" && !Number.isFinite(each));
  if (odd !== undefined || given.length === 0)
    throw new TypeError(
      `arange takes finite numbers or bigints, not ${typeof odd === "number" ? odd : typeName(odd)}`,
    );
  const [start, stop, step = 1] = (given.length === 1 ? [0, ...given] : given) as Bound[];
  if (step == 0) throw new RangeError("the step of arange must not be 0");

  const isExact = [start, stop, step].every(isWhole);
  const length = Math.max(
    0,
    Math.ceil(
      Number(isExact ? BigInt(stop) - BigInt(start) : Number(stop) - Number(start)) / Number(step),
    ),
  );
  // As in NumPy, the first two values are put in the dtype, and the rest follow from their difference there.
  const seeds = [start, isExact ? BigInt(start) + BigInt(step) : Number(start) + Number(step)];
  const first = toBlock(seeds.slice(0, length), dtype ?? (isExact ? "int64" : "float64"));
  if (length <= 2) return wrap(first);
  if (first.dtype === "bool") throw new TypeError("arange gives at most two values of dtype bool");
  const isIntegral = !isFloat(first.dtype);
  if (isIntegral)
    toBlock(
      BigInt(first.data[0]) + BigInt(length - 1) * (BigInt(first.data[1]) - BigInt(first.data[0])),
      first.dtype,
    );
  const result = allocate(typeof first.data[0] === "bigint" ? first.dtype : "float64", [length]);
  const round = first.dtype === "float32" ? Math.fround : <T>(value: T): T => value;
  const [origin, second] = first.data as Float64Array;
  const [delta, count] = [round(second - origin), typeof origin === "bigint" ? BigInt : Number];
  for (let index = 0; index < length; index++)
    result.data[index] = origin + round((count(index) as number) * delta);
  result.data[1] = second;
  return wrap(cast(result, first.dtype));
}
