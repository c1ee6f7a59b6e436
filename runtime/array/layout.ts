// Where the elements of a selection lie in their array, and copying them out and in.
import { type Block, type Shape, sizeOf } from "./block.js";
import type { Storage } from "./dtypes.js";
import { gather, scatter, unitsOf } from "./kernels/rows.js";

/** Evenly spaced elements, or those of index arrays, which may stand for several axes. */
export type Axis =
  { readonly length: number; readonly stride: number } | { readonly offsets: Float64Array };

export interface Layout {
  readonly shape: Shape;
  readonly start: number;
  readonly axes: readonly Axis[];
}

export function stridesOf(shape: Shape): number[] {
  return shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
}

/** The last axes merge into runs of neighbouring elements, which are copied whole. */
function runsOf({ axes }: Layout): { outer: Axis[]; width: number } {
  const outer = axes.filter((axis) => !("length" in axis) || axis.length !== 1);
  let width = 1;
  for (
    let last = outer.at(-1);
    last && "stride" in last && last.stride === width;
    last = outer.at(-1)
  ) {
    width *= last.length;
    outer.pop();
  }
  return { outer, width };
}

/** The elements themselves, if they lie side by side and in order. */
export function contiguous({ dtype, data }: Block, layout: Layout): Block | undefined {
  const { shape, start } = layout;
  const size = sizeOf(shape);
  if (size > 0 && runsOf(layout).outer.length > 0) return undefined;
  return { dtype, shape, data: data.subarray(start, size > 0 ? start + size : start) };
}

/** The place in its array of the element that comes at this place in a layout. */
export function offsetIn({ start, axes }: Layout, place: number): number {
  let [offset, rest] = [start, place];
  for (const axis of [...axes].reverse()) {
    const { length } = "offsets" in axis ? axis.offsets : axis;
    offset += "offsets" in axis ? axis.offsets[rest % length] : (rest % length) * axis.stride;
    rest = Math.floor(rest / length);
  }
  return offset;
}

function offsetsOf(axis: Axis): Float64Array {
  if ("offsets" in axis) return axis.offsets;
  const offsets = new Float64Array(axis.length);
  for (let index = 0; index < offsets.length; index++) offsets[index] = index * axis.stride;
  return offsets;
}

/** Copies between an array and the packed elements of a layout of it. */
export function transfer(
  whole: Storage,
  layout: Layout,
  packed: Storage,
  direction: "out" | "in",
): void {
  if (packed.length === 0) return;
  const { outer, width } = runsOf(layout);
  const [spread, units] = [unitsOf(whole), unitsOf(packed)];
  const scale = units.length / packed.length;
  const levels = outer.length > 0 ? outer.map(offsetsOf) : [new Float64Array(1)];
  let next = 0;
  const visit = (level: number, start: number): void => {
    const offsets = levels[level];
    if (level < levels.length - 1) for (const offset of offsets) visit(level + 1, start + offset);
    else {
      const run = { offsets, start, scale, width: width * scale, next };
      next = direction === "out" ? gather(spread, run, units) : scatter(units, run, spread);
    }
  };
  visit(0, layout.start);
}
