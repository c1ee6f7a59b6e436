// Where a set's values come from: a small set makes them all at once, and any other as they are needed.
import type { FlagTable } from "./flag-table.js";
import { interner } from "./interner.js";
import { type AnyFlags, complete, type Family, NamedFlags } from "./named-flags.js";

const PAGE = 4096;

/**
 * The values of small sets. Each such set has a page, so `|` on two places is the place of the union, and one test
 * shows that they are of one set. The first page stays empty, for the sets that have none.
 */
const PAGES: SmallFlags[] = Array(PAGE);

/**
 * A value whose every result exists already. One test for a missing result, or for `null`, would slow a loop over these
 * by a tenth; so what lacks a place, such as a number or a deep copy, is left to throw and then to the general method.
 */
class SmallFlags extends NamedFlags<string, string> {
  readonly #place: number = 0;
  /** A cycle, which a deep copy must not see. */
  #complement: SmallFlags;

  constructor(family: Family, place: number, text: string) {
    super();
    this.#place = place;
    PAGES[place] = this;
    this.#complement = PAGES[place ^ (family.table.singleBits as number)] ?? this;
    this.#complement.#complement = this;
    complete(this, family, place % PAGE, text);
  }

  override [Symbol.or](other: AnyFlags): AnyFlags {
    try {
      if (#place in other && (this.#place ^ other.#place) < PAGE)
        return PAGES[this.#place | other.#place];
    } catch {}
    return super[Symbol.or](other);
  }
  override [Symbol.and](other: AnyFlags): AnyFlags {
    try {
      if (#place in other && (this.#place ^ other.#place) < PAGE)
        return PAGES[this.#place & other.#place];
    } catch {}
    return super[Symbol.and](other);
  }
  override [Symbol.invert](): AnyFlags {
    try {
      return this.#complement;
    } catch {}
    return super[Symbol.invert]();
  }
}

export function createFamily(table: FlagTable): Family {
  // A page is never collected, so only the first 31 sets get one.
  const page = table.singleBits < PAGE && PAGES.length < PAGE * 32 ? PAGES.length : 0;
  const family: Family = Object.assign(
    interner(
      (bits) =>
        (bits < PAGE && PAGES[page | (bits as number)]) || complete(new NamedFlags(), family, bits),
    ),
    { table },
  );
  /** Each text extends an earlier one, which is several times as fast as printing it. */
  function fill(index: number, bits: bigint, text: string): void {
    const bit = table.singles[index];
    if (bit) {
      fill(index + 1, bits, text);
      fill(index + 1, bits | bit, (text && `${text} | `) + table.nameOf(bit));
    } else new SmallFlags(family, page | Number(bits), table.nameOf(bits) || text || "0");
  }
  if (page) {
    PAGES.length += PAGE;
    fill(0, 0n, "");
  }
  return family;
}
