import { typeName, unsupportedOperands } from "../protocol/operands.js";
import { BINARY, type BinaryName } from "../protocol/operators.js";
import { BINARY_ARITHMETIC } from "./binary-arithmetic.js";
import {
  bitLength,
  type Integer,
  isInteger,
  parseUnsigned,
  toBigInt,
  toBitCount,
  toSafeNumber,
} from "./integers.js";
import { malformed, reflect, textToParse, Value } from "./value.js";

const UNSIGNED = Symbol("unsigned");

export type ByteOrder = "big" | "little";

function inOrder(bytes: Uint8Array, order: ByteOrder): Uint8Array {
  if (order !== "big" && order !== "little")
    throw new RangeError(`the byte order must be "big" or "little", not ${String(order)}`);
  return order === "big" ? bytes : Uint8Array.from(bytes).reverse();
}

/** An integer of a fixed width. Results wrap to that width. */
export class Binary extends Value {
  readonly bits: number;
  private readonly [UNSIGNED]: bigint;

  /** The value must fit the width, read as signed or as unsigned. */
  constructor(value: Integer, bits = 8) {
    super();
    this.bits = toBitCount(bits, "the width", 1);
    const integer = toBigInt(value, "a Binary value");
    this[UNSIGNED] = BigInt.asUintN(this.bits, integer);
    if (this[UNSIGNED] !== integer && BigInt.asIntN(this.bits, integer) !== integer) {
      throw new RangeError(
        `${integer} does not fit in ${bits} bits; give a larger width, or use Binary.wrap to keep the low bits`,
      );
    }
    Object.freeze(this);
  }

  /** The low bits of any integer. */
  static wrap(value: Integer, bits = 8): Binary {
    return new Binary(
      BigInt.asUintN(toBitCount(bits, "the width", 1), toBigInt(value, "a Binary value")),
      bits,
    );
  }

  /** Eight bits for each byte. */
  static fromBytes(bytes: Uint8Array, order: ByteOrder = "big"): Binary {
    if (typeName(bytes) !== "Uint8Array")
      throw new TypeError(`expected a Uint8Array, not ${typeName(bytes)}`);
    const bits = toBitCount(bytes.length * 8, "the width", 1);
    return new Binary(
      BigInt(
        `0x${Array.from(inOrder(bytes, order), (byte) => byte.toString(16).padStart(2, "0")).join("")}`,
      ),
      bits,
    );
  }

  /** Reads what `String` writes, or `0b`, `0o` or `0x` digits, which give the width unless `bits` does. */
  static parse(text: string, bits?: number): Binary {
    const trimmed = textToParse(text, "Binary");
    const [, digits = trimmed, stated] = /^Binary\((\w+), *bits=(\d+)\)$/.exec(trimmed) ?? [];
    const value = parseUnsigned(digits);
    const perDigit = { "0b": 1, "0o": 3, "0x": 4 }[digits.slice(0, 2).toLowerCase()];
    const width =
      stated === undefined
        ? (bits ?? (perDigit && perDigit * (digits.length - 2)))
        : Number(stated);
    if (value === undefined || width === undefined)
      throw malformed(text, "Binary", "Binary(0b0101, bits=4), 0b0101 or 0x1f");
    if (bits !== undefined && bits !== width)
      throw new RangeError(`the text has ${width} bits, not ${bits}`);
    return new Binary(value, width);
  }

  static fromJSON(json: unknown): Binary {
    return Binary.parse(json as string);
  }

  /** `this | other` */
  or(other: Binary | Integer): Binary {
    return this.apply("or", other);
  }

  /** `this & other` */
  and(other: Binary | Integer): Binary {
    return this.apply("and", other);
  }

  /** `this ^ other` */
  xor(other: Binary | Integer): Binary {
    return this.apply("xor", other);
  }

  /** `this + other` */
  add(other: Binary | Integer): Binary {
    return this.apply("add", other);
  }

  /** `this - other` */
  sub(other: Binary | Integer): Binary {
    return this.apply("sub", other);
  }

  /** `this * other` */
  mul(other: Binary | Integer): Binary {
    return this.apply("mul", other);
  }

  /** `this / other`, rounded down */
  div(other: Binary | Integer): Binary {
    return this.apply("truediv", other);
  }

  /** `this % other` */
  mod(other: Binary | Integer): Binary {
    return this.apply("mod", other);
  }

  /** `this ** other` */
  pow(other: Binary | Integer): Binary {
    return this.apply("pow", other);
  }

  /** `this << other` */
  lshift(other: Binary | Integer): Binary {
    return this.apply("lshift", other);
  }

  /** `this >> other`, which fills with zeros */
  rshift(other: Binary | Integer): Binary {
    return this.apply("rshift", other);
  }

  /** `this >>> other`, the same as `>>` */
  urshift(other: Binary | Integer): Binary {
    return this.apply("urshift", other);
  }

  /** `this < other`, unsigned */
  lt(other: Binary | Integer): boolean {
    return isOperand(other) ? this[UNSIGNED] < this.operand(other) : reflect("lt", this, other);
  }

  /** `this <= other`, unsigned */
  le(other: Binary | Integer): boolean {
    return isOperand(other) ? this[UNSIGNED] <= this.operand(other) : reflect("le", this, other);
  }

  /** `this > other`, unsigned */
  gt(other: Binary | Integer): boolean {
    return isOperand(other) ? this[UNSIGNED] > this.operand(other) : reflect("gt", this, other);
  }

  /** `this >= other`, unsigned */
  ge(other: Binary | Integer): boolean {
    return isOperand(other) ? this[UNSIGNED] >= this.operand(other) : reflect("ge", this, other);
  }

  /** `this == other`, unsigned */
  equals(other: unknown): boolean {
    return other instanceof Binary
      ? this[UNSIGNED] === this.operand(other)
      : isInteger(other) && this[UNSIGNED] == other;
  }

  /** `~this` */
  invert(): Binary {
    return Binary.wrap(~this[UNSIGNED], this.bits);
  }

  /** `-this`, the two's complement */
  neg(): Binary {
    return Binary.wrap(-this[UNSIGNED], this.bits);
  }

  /** `!this` */
  isZero(): boolean {
    return this[UNSIGNED] === 0n;
  }

  /** `this[index]`: 0 is the least significant bit, and `~0` the most. */
  bit(index: number): 0 | 1 {
    if (!Number.isInteger(index) || index < -this.bits || index >= this.bits) {
      throw new RangeError(`bit ${String(index)} is out of range for ${this.bits} bits`);
    }
    return (this[UNSIGNED] >> BigInt(index < 0 ? index + this.bits : index)) & 1n ? 1 : 0;
  }

  /** A right shift that fills with the sign bit. */
  rshiftSigned(count: Integer): Binary {
    return Binary.wrap(
      BINARY_ARITHMETIC.rshift(this.toSignedBigInt(), toBigInt(count, "a shift count"), this.bits),
      this.bits,
    );
  }

  rotateLeft(count: Integer): Binary {
    const width = BigInt(this.bits);
    const steps = BINARY_ARITHMETIC.mod(toBigInt(count, "a rotation"), width, this.bits);
    return Binary.wrap((this[UNSIGNED] << steps) | (this[UNSIGNED] >> (width - steps)), this.bits);
  }

  rotateRight(count: Integer): Binary {
    return this.rotateLeft(-toBigInt(count, "a rotation"));
  }

  /** The number of ones. */
  bitCount(): number {
    return this[UNSIGNED].toString(2).replaceAll("0", "").length;
  }

  leadingZeros(): number {
    return this.bits - bitLength(this[UNSIGNED]);
  }

  trailingZeros(): number {
    return this.isZero() ? this.bits : bitLength(this[UNSIGNED] & -this[UNSIGNED]) - 1;
  }

  toNumber(): number {
    return toSafeNumber(this[UNSIGNED]);
  }

  toBigInt(): bigint {
    return this[UNSIGNED];
  }

  toSignedNumber(): number {
    return toSafeNumber(this.toSignedBigInt());
  }

  toSignedBigInt(): bigint {
    return BigInt.asIntN(this.bits, this[UNSIGNED]);
  }

  /** As many bytes as the width needs. */
  toBytes(order: ByteOrder = "big"): Uint8Array {
    const length = Math.ceil(this.bits / 8);
    const hex = this[UNSIGNED].toString(16).padStart(length * 2, "0");
    return inOrder(
      Uint8Array.from({ length }, (_, index) =>
        Number.parseInt(hex.slice(index * 2, index * 2 + 2), 16),
      ),
      order,
    );
  }

  /** The digits alone, padded to the width. */
  toDigits(radix: 2 | 8 | 16 = 2): string {
    if (![2, 8, 16].includes(radix))
      throw new RangeError(`the radix must be 2, 8 or 16, not ${radix}`);
    return this[UNSIGNED].toString(radix).padStart(Math.ceil(this.bits / Math.log2(radix)), "0");
  }

  toString(): string {
    return `Binary(0b${this.toDigits()}, bits=${this.bits})`;
  }

  toJSON(): string {
    return this.toString();
  }

  get [Symbol.toStringTag](): string {
    return "Binary";
  }

  [Symbol.or](other: Binary | Integer): Binary {
    return this.or(other);
  }
  [Symbol.ror](other: Integer): Binary {
    return this.applyReflected("or", other);
  }
  [Symbol.and](other: Binary | Integer): Binary {
    return this.and(other);
  }
  [Symbol.rand](other: Integer): Binary {
    return this.applyReflected("and", other);
  }
  [Symbol.xor](other: Binary | Integer): Binary {
    return this.xor(other);
  }
  [Symbol.rxor](other: Integer): Binary {
    return this.applyReflected("xor", other);
  }
  [Symbol.add](other: Binary | Integer): Binary {
    return this.add(other);
  }
  [Symbol.radd](other: Integer): Binary {
    return this.applyReflected("add", other);
  }
  [Symbol.sub](other: Binary | Integer): Binary {
    return this.sub(other);
  }
  [Symbol.rsub](other: Integer): Binary {
    return this.applyReflected("sub", other);
  }
  [Symbol.mul](other: Binary | Integer): Binary {
    return this.mul(other);
  }
  [Symbol.rmul](other: Integer): Binary {
    return this.applyReflected("mul", other);
  }
  [Symbol.truediv](other: Binary | Integer): Binary {
    return this.div(other);
  }
  [Symbol.rtruediv](other: Integer): Binary {
    return this.applyReflected("truediv", other);
  }
  [Symbol.mod](other: Binary | Integer): Binary {
    return this.mod(other);
  }
  [Symbol.rmod](other: Integer): Binary {
    return this.applyReflected("mod", other);
  }
  [Symbol.pow](other: Binary | Integer): Binary {
    return this.pow(other);
  }
  [Symbol.rpow](other: Integer): Binary {
    return this.applyReflected("pow", other);
  }
  [Symbol.lshift](other: Binary | Integer): Binary {
    return this.lshift(other);
  }
  [Symbol.rlshift](other: Integer): Binary {
    return this.applyReflected("lshift", other);
  }
  [Symbol.rshift](other: Binary | Integer): Binary {
    return this.rshift(other);
  }
  [Symbol.rrshift](other: Integer): Binary {
    return this.applyReflected("rshift", other);
  }
  [Symbol.urshift](other: Binary | Integer): Binary {
    return this.urshift(other);
  }
  [Symbol.rurshift](other: Integer): Binary {
    return this.applyReflected("urshift", other);
  }
  [Symbol.lt](other: Binary | Integer): boolean {
    return this.lt(other);
  }
  [Symbol.le](other: Binary | Integer): boolean {
    return this.le(other);
  }
  [Symbol.gt](other: Binary | Integer): boolean {
    return this.gt(other);
  }
  [Symbol.ge](other: Binary | Integer): boolean {
    return this.ge(other);
  }
  [Symbol.eq](other: unknown): boolean {
    return this.equals(other);
  }
  [Symbol.invert](): Binary {
    return this.invert();
  }
  [Symbol.neg](): Binary {
    return this.neg();
  }
  [Symbol.pos](): Binary {
    return this;
  }
  [Symbol.bool](): boolean {
    return !this.isZero();
  }
  [Symbol.getitem](index: number): 0 | 1 {
    return this.bit(index);
  }

  private operand(other: Binary | Integer): bigint {
    if (!(other instanceof Binary)) return toBigInt(other, "an operand of Binary");
    if (other.bits === this.bits) return other[UNSIGNED];
    throw new RangeError(
      `cannot mix ${this.bits} and ${other.bits} bits; convert one with new Binary(value.toBigInt(), bits)`,
    );
  }

  private apply(name: BinaryName, other: Binary | Integer): Binary {
    if (!isOperand(other)) return reflect(name, this, other);
    return Binary.wrap(
      BINARY_ARITHMETIC[name](this[UNSIGNED], this.operand(other), this.bits),
      this.bits,
    );
  }

  private applyReflected(name: BinaryName, other: Integer): Binary {
    if (!isInteger(other)) throw unsupportedOperands(BINARY[name], other, this);
    return Binary.wrap(
      BINARY_ARITHMETIC[name](this.operand(other), this[UNSIGNED], this.bits),
      this.bits,
    );
  }
}

function isOperand(value: unknown): value is Binary | Integer {
  return value instanceof Binary || isInteger(value);
}
