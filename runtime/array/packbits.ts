import { type Block, bytesOf, cast, checkAxis, mapLines } from "./block.js";
import { checkOptions, toBlock } from "./convert.js";
import { isFloat } from "./dtypes.js";
import { pack, unpack } from "./kernels/pack.js";
import { type ArrayLike, type NDArray, wrap } from "./ndarray.js";
import type { MaxRank, RankOf } from "./types.js";

export interface PackOptions {
  /** With no axis the array is flattened. */
  readonly axis?: number;
  /** `"big"`, the default, makes the first element the highest bit. */
  readonly bitorder?: "big" | "little";
}

export interface UnpackOptions extends PackOptions {
  /** How many bits to give along the axis, padded with zeros; if negative, how many to drop from the end. */
  readonly count?: number;
}

type Packed<T, Options> = NDArray<
  "uint8",
  Options extends { readonly axis: number }
    ? MaxRank<1, RankOf<T>>
    : "axis" extends keyof Options
      ? number
      : 1
>;

/** The block as lines along an axis, that axis, and whether the bit order is big. */
function layout(block: Block, { axis, bitorder = "big" }: PackOptions): [Block, number, boolean] {
  if (bitorder !== "big" && bitorder !== "little")
    throw new RangeError(`bitorder must be "big" or "little", not '${String(bitorder)}'`);
  const shape = axis === undefined || block.shape.length === 0 ? [block.data.length] : block.shape;
  return [
    { dtype: block.dtype, shape, data: block.data },
    checkAxis(axis ?? 0, shape),
    bitorder === "big",
  ];
}

/** Packs elements into the bits of `uint8`s. Any value but zero is a one, and the last byte is padded with zeros. */
export function packbits<T extends ArrayLike, Options extends PackOptions = Record<never, never>>(
  values: T,
  options?: Options,
): Packed<T, Options> {
  checkOptions("packbits", options ?? {}, ["axis", "bitorder"]);
  const given = toBlock(values);
  if (isFloat(given.dtype))
    throw new TypeError(
      `packbits takes integers and booleans only, not ${given.dtype}; convert the array with astype`,
    );
  const [block, axis, isBig] = layout(
    given.data.BYTES_PER_ELEMENT === 1 ? given : cast(given, "bool"),
    options ?? {},
  );
  return wrap(
    mapLines(block, axis, "uint8", Math.ceil(block.shape[axis] / 8), (line, out) =>
      pack(bytesOf(line), isBig, out as Uint8Array),
    ),
  );
}

/** Unpacks `uint8`s into one element, 0 or 1, for each bit. */
export function unpackbits<
  T extends NDArray | Uint8Array,
  Options extends UnpackOptions = Record<never, never>,
>(bytes: T, options?: Options): Packed<T, Options> {
  checkOptions("unpackbits", options ?? {}, ["axis", "bitorder", "count"]);
  const given = toBlock(bytes);
  if (given.dtype !== "uint8")
    throw new TypeError(
      `unpackbits takes uint8, not ${given.dtype}; convert the array with astype`,
    );
  const [block, axis, isBig] = layout(given, options ?? {});
  const available = block.shape[axis] * 8;
  const count = options?.count ?? available;
  if (!Number.isInteger(count) || count < -available)
    throw new RangeError(`count must be an integer from ${-available} on, not ${count}`);
  return wrap(
    mapLines(block, axis, "uint8", count < 0 ? available + count : count, (line, out) =>
      unpack(line as Uint8Array, isBig, out as Uint8Array),
    ),
  );
}
