// Reading and assigning along the leading axes: by an integer, a mask, or an array of indices.
import {
  allocate,
  type Block,
  bytesOf,
  cast,
  copyOf,
  elementsOf,
  overlaps,
  type Shape,
  sameShape,
  shapeText,
  sizeOf,
} from "./block.js";
import { broadcastTo } from "./broadcast.js";
import { toBlock } from "./convert.js";
import { DTYPES, isFloat } from "./dtypes.js";
import { compress, expand, gather, scatter, unitsOf } from "./kernels/rows.js";
import { countTrue } from "./kernels/words.js";

export function checkIndex(index: number | bigint, shape: Shape, axis = 0): number {
  const position = Number(index);
  if (shape.length === 0)
    throw new RangeError("an array of shape () has no axis to index; use item()");
  if (!Number.isInteger(position)) throw new TypeError(`an index must be an integer, not ${index}`);
  if (position < -shape[axis] || position >= shape[axis])
    throw new RangeError(
      `index ${index} is out of range for axis ${axis} of shape ${shapeText(shape)}`,
    );
  return position < 0 ? position + shape[axis] : position;
}

/** A view: it shares its elements with the array. */
export function rowOf(block: Block, index: number | bigint): Block {
  const shape = block.shape.slice(1);
  const start = checkIndex(index, block.shape) * sizeOf(shape);
  return {
    dtype: block.dtype,
    shape,
    data: elementsOf(block).subarray(start, start + sizeOf(shape)),
  };
}

interface Selection {
  readonly shape: Shape;
  /** The size of a row in the units of the kernels. */
  readonly width: number;
  readonly rows: Uint8Array | Float64Array;
}

function select(block: Block, key: unknown): Selection {
  const index = toBlock(key, Array.isArray(key) && key.length === 0 ? "int32" : undefined);
  const widthOf = (rest: Shape): number => sizeOf(rest) * (DTYPES[block.dtype].bits === 64 ? 2 : 1);
  if (index.dtype === "bool") {
    const rest = block.shape.slice(index.shape.length);
    if (!sameShape(index.shape, block.shape.slice(0, index.shape.length))) {
      throw new RangeError(
        `a mask of shape ${shapeText(index.shape)} does not match the leading axes of shape ${shapeText(block.shape)}`,
      );
    }
    const rows = bytesOf((overlaps(index, block) ? copyOf(index) : index).data);
    return { shape: [countTrue(rows), ...rest], width: widthOf(rest), rows };
  }
  if (isFloat(index.dtype))
    throw new TypeError(`an index array holds integers or booleans, not ${index.dtype}`);
  if (block.shape.length === 0) checkIndex(0, block.shape);
  const rows = (cast(index, "float64").data as Float64Array).map((position) =>
    checkIndex(position, block.shape),
  );
  return {
    shape: [...index.shape, ...block.shape.slice(1)],
    width: widthOf(block.shape.slice(1)),
    rows,
  };
}

/** A copy of the chosen rows. */
export function take(block: Block, key: unknown): Block {
  const { shape, width, rows } = select(block, key);
  const result = allocate(block.dtype, shape);
  if (rows instanceof Uint8Array) compress(unitsOf(block.data), rows, width, unitsOf(result.data));
  else gather(unitsOf(block.data), rows, width, unitsOf(result.data));
  return result;
}

/** As in NumPy, an array is cast without complaint, a scalar must fit, and leading axes of length 1 are dropped. */
function fitted(value: unknown, target: Block, shape: Shape): Block {
  const { dtype, shape: own, data } = toBlock(value, target.dtype);
  const extra = Math.max(0, own.length - shape.length);
  const block = broadcastTo(
    { dtype, data, shape: sizeOf(own.slice(0, extra)) === 1 ? own.slice(extra) : own },
    shape,
  );
  return overlaps(block, target) ? copyOf(block) : block;
}

export function put(block: Block, key: unknown, value: unknown): void {
  if (typeof key === "number" || typeof key === "bigint") {
    const row = rowOf(block, key);
    elementsOf(row).set(elementsOf(fitted(value, row, row.shape)));
    return;
  }
  const { shape, width, rows } = select(block, key);
  const units = unitsOf(fitted(value, block, shape).data);
  if (rows instanceof Uint8Array) expand(units, rows, width, unitsOf(block.data));
  else scatter(units, rows, width, unitsOf(block.data));
}
