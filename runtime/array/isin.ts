import { allocate, type Block, cast } from "./block.js";
import { checkOptions, flatten, isBlock, isWhole, toBlock } from "./convert.js";
import { type DType, dtypeOfStorage, isBig, isFloat, rangeOf, type Scalar } from "./dtypes.js";
import { byHash, bySearch, byTable, byWideTable } from "./kernels/membership.js";
import { unitsOf } from "./kernels/rows.js";
import { flip } from "./kernels/words.js";
import { type ArrayLike, type NDArray, wrap } from "./ndarray.js";
import type { RankOf } from "./types.js";

export interface IsinOptions {
  /** Gives `~isin(...)`. */
  readonly invert?: boolean;
  /** Accepted for NumPy's sake. No method here needs unique inputs, so it never changes the answer. */
  readonly assumeUnique?: boolean;
  /** By default, a table if it is small and otherwise a hash table. */
  readonly kind?: "sort" | "table";
}

/** A table has a byte for each integer between the least and the greatest member. */
const MAX_TABLE_BYTES = 2 ** 28;

/** NumPy's bound on a table that it chooses by itself, as a multiple of the inputs' lengths. */
const TABLE_FACTOR = 6;

interface Members {
  readonly values: Iterable<Scalar> & { readonly length: number };
  readonly isFloat: boolean;
  readonly block?: Block;
}

function membersOf(members: unknown): Members {
  if (isBlock(members) || dtypeOfStorage(members)) {
    const block = toBlock(members);
    return { values: block.data, isFloat: isFloat(block.dtype), block };
  }
  // A list keeps each value exact, which one dtype for all of them might not.
  const values = flatten(members instanceof Set ? [...members] : members);
  return { values, isFloat: !values.every(isWhole) };
}

/** The members that an element of this dtype could equal, in that dtype. No comparison after this crosses dtypes. */
function representable({ values, block }: Members, dtype: DType): Block {
  if (block?.dtype === dtype && !isFloat(dtype)) return block;
  const kept: (number | bigint)[] = [];
  const [least, greatest] = isFloat(dtype) ? [] : rangeOf(dtype);
  for (const member of values) {
    const value = typeof member === "boolean" ? Number(member) : member;
    if (least === undefined || greatest === undefined) {
      const rounded = dtype === "float32" ? Math.fround(Number(value)) : Number(value);
      if (rounded == value) kept.push(rounded);
    } else if (
      value >= least &&
      value <= greatest &&
      (typeof value === "bigint" || Number.isInteger(value))
    )
      kept.push(isBig(dtype) ? BigInt(value) : Number(value));
  }
  const result = allocate(dtype, [kept.length]);
  (result.data as Float64Array).set(kept as number[]);
  return result;
}

/** Equal values become equal words. Adding zero turns -0 into 0. */
function keysOf(block: Block): Int32Array {
  if (isFloat(block.dtype))
    return unitsOf(
      (cast(block, "float64").data as Float64Array).map((value) => value + 0),
    ) as Int32Array;
  return unitsOf(
    (block.data.BYTES_PER_ELEMENT >= 4 ? block : cast(block, "int32")).data,
  ) as Int32Array;
}

function boundsOf(members: Block): [bigint, bigint] {
  // Through doubles, the loop sees one kind of array for all the narrow dtypes.
  const { data } = isBig(members.dtype) ? members : cast(members, "float64");
  let [least, greatest] = [data[0], data[0]];
  for (let index = 1; index < data.length; index++) {
    if (data[index] < least) least = data[index];
    if (data[index] > greatest) greatest = data[index];
  }
  return [BigInt(least), BigInt(greatest)];
}

function search(
  elements: Block,
  members: Block,
  kind: IsinOptions["kind"],
  found: Uint8Array,
): void {
  const { dtype } = elements;
  if (kind === "sort") {
    const [keys, sorted] = [elements, members].map(
      (block) => (isBig(dtype) ? block : cast(block, "float64")).data,
    );
    return bySearch(keys, sorted.slice().sort(), found);
  }
  const [keys, memberKeys] = [keysOf(elements), keysOf(members)];
  if (isFloat(dtype)) return byHash(keys, memberKeys, 2, found);
  const [least, greatest] = boundsOf(members);
  const range = Number(greatest - least) + 1;
  if (kind === "table" && range > MAX_TABLE_BYTES) {
    throw new RangeError(
      `a table for members from ${least} to ${greatest} would pass the limit of ${MAX_TABLE_BYTES} bytes; leave out kind, or use "sort"`,
    );
  }
  if (
    kind !== "table" &&
    range > Math.min(MAX_TABLE_BYTES, TABLE_FACTOR * (found.length + members.data.length))
  )
    byHash(keys, memberKeys, isBig(dtype) ? 2 : 1, found);
  else if (isBig(dtype)) byWideTable(keys, memberKeys, least, range, found);
  else byTable(keys, memberKeys, Number(BigInt.asIntN(32, least)), range, found);
}

/** The mask of the elements that are among the members. It has the shape of `elements`. `NaN` is among nothing. */
export function isin<T extends ArrayLike>(
  elements: T,
  members: ArrayLike | ReadonlySet<Scalar>,
  options: IsinOptions = {},
): NDArray<"bool", RankOf<T>> {
  checkOptions("isin", options, ["invert", "assumeUnique", "kind"]);
  const { kind, invert } = options;
  if (kind !== undefined && kind !== "sort" && kind !== "table")
    throw new RangeError(`kind must be "sort" or "table", or be left out, not '${String(kind)}'`);
  const block = toBlock(elements);
  const given = membersOf(members);
  if (kind === "table" && (isFloat(block.dtype) || given.isFloat)) {
    throw new TypeError(
      `kind "table" takes integers and booleans only, not ${isFloat(block.dtype) ? block.dtype : (given.block?.dtype ?? "float64")}; leave out kind, or use "sort"`,
    );
  }
  const result = allocate("bool", block.shape);
  const usable = representable(given, block.dtype);
  if (usable.data.length > 0) search(block, usable, kind, result.data as Uint8Array);
  if (invert) flip(result.data, true, result.data);
  return wrap(result);
}

/** `isin` of the flattened elements. */
export function in1d(
  elements: ArrayLike,
  members: ArrayLike | ReadonlySet<Scalar>,
  options?: IsinOptions,
): NDArray<"bool", 1> {
  const mask = isin(elements, members, options);
  return mask.reshape(mask.size);
}
