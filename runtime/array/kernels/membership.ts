// Each kernel writes 1 to `found` for the keys that are among the members. A key is one 32-bit word, or two.

/** `least` is the low word of the least member. Subtraction wraps, so one test covers both ends of the range. */
export function byTable(
  keys: Int32Array,
  members: Int32Array,
  least: number,
  range: number,
  found: Uint8Array,
): void {
  const table = new Uint8Array(range);
  for (let index = 0; index < members.length; index++) table[(members[index] - least) | 0] = 1;
  for (let index = 0; index < keys.length; index++) {
    const offset = (keys[index] - least) | 0;
    if (offset >= 0 && offset < range) found[index] = table[offset];
  }
}

/** The same for 64-bit integers, whose words are little-endian. */
export function byWideTable(
  keys: Int32Array,
  members: Int32Array,
  least: bigint,
  range: number,
  found: Uint8Array,
): void {
  const [low, high] = [least, least >> 32n].map((word) => Number(BigInt.asIntN(32, word)));
  const table = new Uint8Array(range);
  for (let index = 0; index < members.length; index += 2) table[(members[index] - low) | 0] = 1;
  for (let index = 0; index < found.length; index++) {
    const offset = (keys[2 * index] - low) | 0;
    const borrow = keys[2 * index] >>> 0 < low >>> 0 ? 1 : 0;
    if (offset >= 0 && offset < range && ((keys[2 * index + 1] - high - borrow) | 0) === 0)
      found[index] = table[offset];
  }
}

function hashOf(words: Int32Array, at: number, width: number): number {
  const word = width === 1 ? words[at] : Math.imul(words[at], 0x85ebca6b) ^ words[at + 1];
  return Math.imul(word ^ (word >>> 15), 0x9e3779b1);
}

/**
 * An open-addressing hash table behind a bit filter. The filter fits the processor's cache, and rejects most non-
 * members with one read.
 */
export function byHash(
  keys: Int32Array,
  members: Int32Array,
  width: 1 | 2,
  found: Uint8Array,
): void {
  const slotBits = Math.min(30, 33 - Math.clz32(members.length / width));
  const filterBits = Math.min(32, Math.max(5, slotBits + 3));
  const slots = new Int32Array(2 ** slotBits);
  const filter = new Int32Array(2 ** (filterBits - 5));
  const [slotShift, filterShift] = [32 - slotBits, 32 - filterBits];

  /** The slot that holds this key, or the empty one where it belongs. A slot holds a member's place plus one. */
  const slotOf = (words: Int32Array, at: number, hash: number): number => {
    for (let slot = hash >>> slotShift; ; slot = (slot + 1) & (slots.length - 1)) {
      const held = slots[slot] - 1;
      if (
        held < 0 ||
        (members[held] === words[at] && members[held + width - 1] === words[at + width - 1])
      )
        return slot;
    }
  };
  for (let at = 0; at < members.length; at += width) {
    const hash = hashOf(members, at, width);
    filter[(hash >>> filterShift) >>> 5] |= 1 << (hash >>> filterShift);
    slots[slotOf(members, at, hash)] = at + 1;
  }
  for (let index = 0; index < found.length; index++) {
    const hash = hashOf(keys, index * width, width);
    const bit = hash >>> filterShift;
    if (filter[bit >>> 5] & (1 << bit) && slots[slotOf(keys, index * width, hash)] !== 0)
      found[index] = 1;
  }
}

export function bySearch(
  keys: ArrayLike<number | bigint>,
  sorted: ArrayLike<number | bigint>,
  found: Uint8Array,
): void {
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < key) low = middle + 1;
      else high = middle;
    }
    if (low < sorted.length && sorted[low] === key) found[index] = 1;
  }
}
