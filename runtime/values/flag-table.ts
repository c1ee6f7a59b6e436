import { typeName } from "../protocol/operands.js";
import { isSingleBit, parseUnsigned, toBigInt, toBitCount } from "./integers.js";
import { malformed, textToParse } from "./value.js";

export type UnknownBits = "refuse" | "keep" | "drop";

/** A number while it is a small integer to the engine, else a bigint; so equal values are always `===`. */
export type Bits = number | bigint;

export function compact(bits: bigint): Bits {
  return bits < 0x40000000n ? Number(bits) : bits;
}

function entriesOf(members: object): [string, unknown][] {
  if (Array.isArray(members)) {
    toBitCount(members.length, "the number of flags");
    return members.map((name, index) => [name, 1n << BigInt(index)]);
  }
  if (typeof members !== "object" || members === null || Symbol.iterator in members) {
    throw new TypeError(
      `flags are defined by a record, a list of names or a numeric enum, not by ${typeName(members)}`,
    );
  }
  const record = members as Record<string, unknown>;
  // A numeric enum also maps each value back to its name.
  const entries = Object.entries(record).filter(
    ([key, value]) => typeof value !== "string" || String(record[value]) !== key,
  );
  // `1 << 31` wraps to a negative number, and so does every mask that includes it.
  const wrapped = entries.some(([, value]) => value === 1 << 31);
  return entries.map(([name, value]) => [
    name,
    wrapped && typeof value === "number" && value === (value | 0) ? value >>> 0 : value,
  ]);
}

/** The names and bits of one set of flags. */
export class FlagTable {
  readonly members = new Map<string, bigint>();
  /** The first name of each value; later ones are aliases. */
  readonly names = new Map<bigint, string>();
  /** The value objects of the members. */
  readonly values = new Map<bigint, object>();
  /** The one-bit members, in order of definition. */
  readonly singles: bigint[] = [];
  /** The bits that `~` works within. It is never `undefined`, even at first, so V8 stores it as an integer. */
  declare readonly singleBits: Bits;
  readonly definedBits: bigint = 0n;

  constructor(
    members: object,
    readonly label: string,
    private readonly unknownBits: UnknownBits,
  ) {
    if (!["refuse", "keep", "drop"].includes(unknownBits)) {
      throw new RangeError(
        `unknownBits must be "refuse", "keep" or "drop", not ${String(unknownBits)}`,
      );
    }
    for (const [name, value] of entriesOf(members)) {
      if (
        typeof name !== "string" ||
        !/^[^\s|\d-]([^|]*[^\s|])?$/.test(name) ||
        this.members.has(name)
      ) {
        throw new RangeError(
          `bad flag name "${String(name)}": use each name once, with no "|", outer space, or leading digit or "-"`,
        );
      }
      const bits = toBigInt(value, `flag ${name}`);
      if (bits < 0n) throw new RangeError(`flag ${name} must not be negative, but is ${bits}`);
      this.members.set(name, bits);
      if (this.names.has(bits)) continue;
      this.names.set(bits, name);
      if (isSingleBit(bits)) this.singles.push(bits);
      this.definedBits |= bits;
    }
    this.singleBits = compact(this.singles.reduce((all, bit) => all | bit, 0n));
    Object.freeze(this);
  }

  bitsNamed(name: string): bigint {
    const bits = this.members.get(name);
    if (bits !== undefined) return bits;
    throw new RangeError(
      `${this.label} has no "${String(name)}"; its names are ${[...this.members.keys()].join(", ")}`,
    );
  }

  /** Applies the set's rule for unknown bits to a value from outside. */
  admit(bits: bigint): bigint {
    if (bits < 0n)
      throw new RangeError(
        `a ${this.label} value must not be negative, but is ${bits}; after 32-bit arithmetic use >>> 0`,
      );
    const unknown = bits & ~this.definedBits;
    if (unknown === 0n || this.unknownBits === "keep") return bits;
    if (this.unknownBits === "drop") return bits ^ unknown;
    throw new RangeError(
      `${this.label} has no bits 0x${unknown.toString(16)}; define them, or set unknownBits to "keep" or "drop"`,
    );
  }

  parse(text: string): bigint {
    let bits = 0n;
    for (const part of textToParse(text, this.label).split("|")) {
      const term = part.trim();
      const value = /^([\d-]|$)/.test(term) ? parseUnsigned(term) : this.bitsNamed(term);
      if (value === undefined) throw malformed(text, this.label, "Read | Write | 0x80, or 0");
      bits |= value;
    }
    return this.admit(bits);
  }

  print(bits: bigint): string {
    const terms = this.singles.filter((bit) => bit & bits).map((bit) => this.names.get(bit));
    const unnamed = bits & ~BigInt(this.singleBits);
    if (unnamed) terms.push(`0x${unnamed.toString(16)}`);
    return this.names.get(bits) ?? (terms.join(" | ") || "0");
  }
}
