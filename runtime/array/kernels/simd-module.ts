// The WebAssembly kernels. The module is small enough to assemble here, with no build step.

/** The memory is one page: the first operand and most results in the lower half, the rest in the upper. */
export const CHUNK = 32768;
export const VECTOR = 16;

function leb128(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)];
}

const sized = (bytes: readonly number[]): number[] => [...leb128(bytes.length), ...bytes];
const list = (items: readonly (readonly number[])[]): number[] => [items.length, ...items.flat()];
const text = (name: string): number[] => sized([...name].map((char) => char.charCodeAt(0)));

const [LENGTH, ARGUMENT, AT] = [0, 1, 2];
const get = (local: number): number[] => [0x20, local];
const constant = (small: number): number[] => [0x41, small];
const load = (offset: number): number[] => [...get(AT), 0xfd, 0x00, 0, ...leb128(offset)];
const vector = (bytes: readonly number[]): number[] => [0xfd, 0x0c, ...bytes];
const V128 = {
  store: [0xfd, 0x0b, 0, 0],
  swizzle: [0xfd, 0x0e],
  splat32: [0xfd, 0x11],
  ne8: [0xfd, 0x24],
  and: [0xfd, 0x4e],
  or: [0xfd, 0x50],
  xor: [0xfd, 0x51],
  bitmask8: [0xfd, 0x64],
  atMostUnsigned32: [0xfd, 0x3e],
  subtract32: [0xfd, 0xb1, 1],
  narrowTo16: [0xfd, 0x85, 1],
  narrowTo8: [0xfd, 0x65],
};
const I32 = {
  type: 0x7f,
  store: 0x36,
  store16: 0x3b,
  countBits: 0x69,
  shiftLeft: 0x74,
  lessThan: 0x49,
  add: 0x6a,
  shiftRight: 0x76,
};
const CONTROL = { loop: [0x03, 0x40], repeatIf: [0x0d, 0], tee: 0x22, end: 0x0b };

/** lower[at] = lower[at] OPERATION other */
const combining = (other: readonly number[], operation: readonly number[]): number[] => [
  ...get(AT),
  ...load(0),
  ...other,
  ...operation,
  ...V128.store,
];

/** upper[at / 8] = a bit for each byte of lower[at] that is not zero. Lane `i` takes byte `i ^ order`. */
function packing(order: number): number[] {
  const lanes = Array.from({ length: VECTOR }, (_, lane) => lane ^ order);
  const bits = [
    ...load(0),
    ...vector(lanes),
    ...V128.swizzle,
    ...vector(lanes.map(() => 0)),
    ...V128.ne8,
    ...V128.bitmask8,
  ];
  return [...get(AT), ...constant(3), I32.shiftRight, ...bits, I32.store16, 0, ...leb128(CHUNK)];
}

/** The last bytes of the memory hold two more operands of `within`. */
export const SPAN = 2 * CHUNK - 2 * VECTOR;
const FLIP = SPAN + VECTOR;

/** upper[at] = whether the word lower[at] is at most SPAN past the argument, flipped by FLIP. */
function testingRange(): number[] {
  const fixed = (address: number): number[] => [...constant(0), 0xfd, 0x00, 0, ...leb128(address)];
  const four = (index: number): number[] => [
    ...[...get(AT), ...constant(2), I32.shiftLeft, 0xfd, 0x00, 0, index * VECTOR],
    ...[...get(ARGUMENT), ...V128.splat32, ...V128.subtract32],
    ...[...fixed(SPAN), ...V128.atMostUnsigned32],
  ];
  const eight = (index: number): number[] => [
    ...four(index),
    ...four(index + 1),
    ...V128.narrowTo16,
  ];
  return [
    ...[...get(AT), ...eight(0), ...eight(2), ...V128.narrowTo8],
    ...[...vector(Array(VECTOR).fill(1)), ...V128.and, ...fixed(FLIP), ...V128.xor],
    ...[0xfd, 0x0b, 0, ...leb128(CHUNK)],
  ];
}

/** A bit for each byte of lower[at] that is not zero. */
const NOT_ZERO = [...load(0), ...vector(Array(VECTOR).fill(0)), ...V128.ne8, ...V128.bitmask8];

/** The first word of the upper half = the argument, plus the number of bytes of the lower that are not zero. */
const COUNTING = [
  ...[...constant(0), ...get(ARGUMENT)],
  ...NOT_ZERO,
  ...[I32.countBits, I32.add, CONTROL.tee, ARGUMENT, I32.store, 0, ...leb128(CHUNK)],
];

const BODIES = {
  within: testingRange(),
  count: COUNTING,
  and: combining(load(CHUNK), V128.and),
  or: combining(load(CHUNK), V128.or),
  xor: combining(load(CHUNK), V128.xor),
  flip: combining([...get(ARGUMENT), ...V128.splat32], V128.xor),
  packBig: packing(7),
  packLittle: packing(0),
};

export type KernelName = keyof typeof BODIES;

export function assemble(): Uint8Array {
  const next = [
    ...get(AT),
    ...constant(VECTOR),
    I32.add,
    CONTROL.tee,
    AT,
    ...get(LENGTH),
    I32.lessThan,
    ...CONTROL.repeatIf,
  ];
  const bodies = Object.values(BODIES).map((body) =>
    sized([...list([[1, I32.type]]), ...CONTROL.loop, ...body, ...next, CONTROL.end, CONTROL.end]),
  );
  const exported = [
    ...Object.keys(BODIES).map((name, index) => [...text(name), 0, index]),
    [...text("memory"), 2, 0],
  ];
  const sections: [id: number, items: number[][]][] = [
    [1, [[0x60, 2, I32.type, I32.type, 0]]], // the one function type
    [3, bodies.map(() => [0])], // each function's type
    [5, [[0, 1]]], // the memory
    [7, exported],
    [10, bodies],
  ];
  return Uint8Array.from([
    0,
    0x61,
    0x73,
    0x6d,
    1,
    0,
    0,
    0,
    ...sections.flatMap(([id, items]) => [id, ...sized(list(items))]),
  ]);
}
