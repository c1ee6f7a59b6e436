// Every array lies in C order on one typed array, so a view whose elements are apart in its base is a copy: a mirror.
// It is read anew after a write to its base, and a write to it is carried back.
import { allocate, type Block } from "./block.js";
import type { Storage } from "./dtypes.js";
import { contiguous, type Layout, offsetIn, transfer } from "./layout.js";

interface Mirror {
  readonly base: Storage;
  readonly layout: Layout;
  readonly copy: Storage;
  /** The number of writes to the base that the copy holds. */
  seen: number;
}

const mirrors = new WeakMap<object, Mirror>();
/** Writes are counted only for the buffers that have a mirror. */
const writes = new WeakMap<object, number>();

function count({ buffer }: Storage): void {
  if (writes.has(buffer)) writes.set(buffer, (writes.get(buffer) as number) + 1);
}

export function viewOf(block: Block, layout: Layout): Block {
  const shared = contiguous(block, layout);
  if (shared) return shared;
  const { data: base } = block;
  const view = allocate(block.dtype, layout.shape);
  writes.set(base.buffer, writes.get(base.buffer) ?? 0);
  mirrors.set(view.data.buffer, { base, layout, copy: view.data, seen: -1 });
  upToDate(view.data);
  return view;
}

export function isMirrored({ buffer }: Storage): boolean {
  return mirrors.has(buffer);
}

/** Where a byte of some data lies in the buffer that all its mirrors come from. */
export function originOf(data: Storage, byte: number): number {
  const at = data.byteOffset + byte;
  const mirror = mirrors.get(data.buffer);
  if (!mirror) return at;
  const size = mirror.copy.BYTES_PER_ELEMENT;
  return originOf(mirror.base, offsetIn(mirror.layout, Math.floor(at / size)) * size + (at % size));
}

export function upToDate<Data extends Storage>(data: Data): Data {
  const mirror = mirrors.get(data.buffer);
  const made = mirror && (writes.get(upToDate(mirror.base).buffer) as number);
  if (!mirror || mirror.seen === made) return data;
  transfer(mirror.base, mirror.layout, mirror.copy, "out");
  mirror.seen = made as number;
  count(data);
  return data;
}

/** Every function that writes to an existing array ends with this. */
export function noteWrite(data: Storage): void {
  count(data);
  const mirror = mirrors.get(data.buffer);
  if (!mirror) return;
  transfer(mirror.base, mirror.layout, mirror.copy, "in");
  noteWrite(mirror.base);
  mirror.seen = writes.get(mirror.base.buffer) as number;
}
