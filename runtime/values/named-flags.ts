import { typeName } from "../protocol/operands.js";
import type { BinaryName, ComparisonName } from "../protocol/operators.js";
import { type Bits, compact, type FlagTable } from "./flag-table.js";
import { toSafeNumber } from "./integers.js";
import { reflect, Value } from "./value.js";

// Symbol keys hide the state without the cost of freezing each result.
const TABLE = Symbol("table");
const BITS = Symbol("bits");

const WIDE = {
  or: (a: bigint, b: bigint) => a | b,
  and: (a: bigint, b: bigint) => a & b,
  xor: (a: bigint, b: bigint) => a ^ b,
  sub: (a: bigint, b: bigint) => a & ~b,
};

/** A value of a set that `Flags.define` made. */
export class NamedFlags<in out Name extends string, in out Label extends string = "Flags"> {
  declare private readonly [TABLE]: FlagTable;
  declare private readonly [BITS]: Bits;
  /** A copy that nothing here reads: test runners compare iterables by their string keys alone. */
  declare protected readonly bits: Bits;
  /** Makes the values of two sets incompatible. It exists in types only. */
  declare readonly "~set"?: (name: Name, label: Label) => [Name, Label];

  constructor(table: FlagTable, bits: Bits) {
    this[TABLE] = table;
    this[BITS] = bits;
    this.bits = bits;
  }

  /** `this | other` */
  or(other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this[Symbol.or](other);
  }

  /** `this & other` */
  and(other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this[Symbol.and](other);
  }

  /** `this ^ other` */
  xor(other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this[Symbol.xor](other);
  }

  /** `this - other` */
  difference(other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this.combine("sub", other);
  }

  /** `~this` */
  invert(): NamedFlags<Name, Label> {
    return this[Symbol.invert]();
  }

  /** `flags in this`: whether every bit of `flags`, a value or a name, is set. */
  has(flags: NamedFlags<Name, Label> | Name): boolean {
    if (typeof flags === "string") return (this[TABLE].bitsNamed(flags) & ~this.toBigInt()) === 0n;
    if (!this.isSibling(flags))
      throw new TypeError(
        `expected a value or a name of this ${this[TABLE].label} set, not ${typeName(flags)}`,
      );
    return this[Symbol.and](flags)[BITS] === flags[BITS];
  }

  /** `this <= other` */
  isSubsetOf(other: NamedFlags<Name, Label>): boolean {
    return this.isSibling(other) ? other.has(this) : this.foreign("le", other);
  }

  /** `this >= other` */
  isSupersetOf(other: NamedFlags<Name, Label>): boolean {
    return this.isSibling(other) ? this.has(other) : this.foreign("ge", other);
  }

  /** `this < other` */
  isProperSubsetOf(other: NamedFlags<Name, Label>): boolean {
    return this.isSibling(other)
      ? other.has(this) && !this.equals(other)
      : this.foreign("lt", other);
  }

  /** `this > other` */
  isProperSupersetOf(other: NamedFlags<Name, Label>): boolean {
    return this.isSibling(other)
      ? this.has(other) && !this.equals(other)
      : this.foreign("gt", other);
  }

  /** `this == other`. A value of another set is never equal. */
  equals(other: NamedFlags<Name, Label>): boolean {
    return this.isSibling(other) && this[BITS] === other[BITS];
  }

  /** `!this` */
  isEmpty(): boolean {
    return this[BITS] === 0;
  }

  /** The names of the one-bit members that are set, in order of definition. */
  names(): Name[] {
    return [...this].map(String) as Name[];
  }

  toNumber(): number {
    const bits = this[BITS];
    return typeof bits === "number" ? bits : toSafeNumber(bits);
  }

  toBigInt(): bigint {
    return BigInt(this[BITS]);
  }

  toString(): string {
    return this[TABLE].print(this.toBigInt());
  }

  toJSON(): string {
    return this.toString();
  }

  get [Symbol.toStringTag](): string {
    return this[TABLE].label;
  }

  *[Symbol.iterator](): IterableIterator<NamedFlags<Name, Label>> {
    const bits = this.toBigInt();
    for (const bit of this[TABLE].singles) if (bit & bits) yield memberOf(this[TABLE], bit);
  }

  // The next four are the hot path: small enough to inline, so that intermediate values are never allocated.

  /** The flags of either operand. */
  [Symbol.or](other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this.isSmallPair(other)
      ? new NamedFlags(this[TABLE], (this[BITS] as number) | (other[BITS] as number))
      : this.combine("or", other);
  }
  /** The flags of both operands. */
  [Symbol.and](other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this.isSmallPair(other)
      ? new NamedFlags(this[TABLE], (this[BITS] as number) & (other[BITS] as number))
      : this.combine("and", other);
  }
  /** The flags of exactly one operand. */
  [Symbol.xor](other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this.isSmallPair(other)
      ? new NamedFlags(this[TABLE], (this[BITS] as number) ^ (other[BITS] as number))
      : this.combine("xor", other);
  }
  /** The one-bit members that are not set. */
  [Symbol.invert](): NamedFlags<Name, Label> {
    const all = this[TABLE].singleBits;
    const bits = this[BITS];
    return new NamedFlags(
      this[TABLE],
      typeof all === "number" && typeof bits === "number"
        ? all & ~bits
        : compact(WIDE.sub(BigInt(all), BigInt(bits))),
    );
  }
  /** The flags of the left operand that the right one lacks. */
  [Symbol.sub](other: NamedFlags<Name, Label>): NamedFlags<Name, Label> {
    return this.difference(other);
  }
  [Symbol.contains](flags: NamedFlags<Name, Label> | Name): boolean {
    return this.has(flags);
  }
  [Symbol.le](other: NamedFlags<Name, Label>): boolean {
    return this.isSubsetOf(other);
  }
  [Symbol.ge](other: NamedFlags<Name, Label>): boolean {
    return this.isSupersetOf(other);
  }
  [Symbol.lt](other: NamedFlags<Name, Label>): boolean {
    return this.isProperSubsetOf(other);
  }
  [Symbol.gt](other: NamedFlags<Name, Label>): boolean {
    return this.isProperSupersetOf(other);
  }
  [Symbol.eq](other: NamedFlags<Name, Label>): boolean {
    return this.equals(other);
  }
  [Symbol.bool](): boolean {
    return this[BITS] !== 0;
  }

  private isSibling(other: NamedFlags<Name, Label>): boolean {
    return other?.[TABLE] === this[TABLE];
  }

  private isSmallPair(other: NamedFlags<Name, Label>): boolean {
    // Two strict tests are cheaper than `?.`.
    return (
      other !== undefined &&
      other !== null &&
      other[TABLE] === this[TABLE] &&
      typeof this[BITS] === "number" &&
      typeof other[BITS] === "number"
    );
  }

  private combine(
    name: keyof typeof WIDE,
    other: NamedFlags<Name, Label>,
  ): NamedFlags<Name, Label> {
    if (!this.isSibling(other)) return this.foreign(name, other);
    return new NamedFlags(this[TABLE], compact(WIDE[name](this.toBigInt(), other.toBigInt())));
  }

  private foreign(name: BinaryName | ComparisonName, other: unknown): never {
    if (!(other instanceof NamedFlags)) return reflect(name, this, other);
    throw new TypeError(
      `cannot mix two sets of flags (${this} and ${other}); convert one with from(value.toBigInt())`,
    );
  }
}

/** One object for each member. A one-bit value iterates over itself, and fresh copies would send deep-equality checks round for ever. */
export function memberOf<Name extends string, Label extends string>(
  table: FlagTable,
  bits: bigint,
): NamedFlags<Name, Label> {
  if (!table.values.has(bits)) table.values.set(bits, new NamedFlags(table, compact(bits)));
  return table.values.get(bits) as NamedFlags<Name, Label>;
}

export function belongsTo(value: unknown, table: FlagTable): boolean {
  return (value as Record<symbol, unknown> | null)?.[TABLE] === table;
}

// Inherits without `extends`: a derived constructor keeps V8 from optimising results away.
Object.setPrototypeOf(NamedFlags.prototype, Value.prototype);
