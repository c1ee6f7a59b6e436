import fc from "fast-check";
import { Binary, binaryRepr, operator } from "ts-dunder";
import { expect, test } from "vitest";
import { recorded } from "../../support/records.mjs";
import { expectMethodsAgree, SEEDED, throughJSON } from "../../support/values.mjs";

const { invert, or, and, getitem } = operator;

test("operators agree with Python's integers under a mask", () => {
  for (const each of recorded("binary").filter(({ entry }) => entry)) {
    const operand = (value, side) =>
      each.plain === side ? BigInt(value) : new Binary(BigInt(value), each.bits);
    const compute = () => operator[each.entry](operand(each.a, "left"), operand(each.b, "right"));
    if (each.result === null) expect(compute).toThrow(RangeError);
    else
      expect({
        ...each,
        result: typeof each.result === "boolean" ? compute() : String(compute().toBigInt()),
      }).toEqual(each);
  }
});

test("readings, rotation, counts and bytes agree with Python, and binaryRepr with NumPy", () => {
  for (const each of recorded("binary").filter(({ entry }) => !entry)) {
    const a = new Binary(BigInt(each.a), each.bits);
    const signed = a.toSignedBigInt();
    expect({
      ...each,
      invert: String(invert(a).toBigInt()),
      neg: String(operator.neg(a).toBigInt()),
      signed: String(signed),
      rotated: String(a.rotateLeft(each.steps).toBigInt()),
      counts: [a.bitCount(), a.leadingZeros(), a.trailingZeros()],
      bytes: [...a.toBytes()],
      repr: [binaryRepr(signed), binaryRepr(signed, each.bits + 2)],
    }).toEqual(each);
  }
});

test("the algebra holds, and values survive text, JSON and bytes", () => {
  const methods = {
    or: "or",
    and: "and",
    xor: "xor",
    add: "add",
    sub: "sub",
    mul: "mul",
    pow: "pow",
    invert: "invert",
    neg: "neg",
    eq: "equals",
    lt: "lt",
    le: "le",
    gt: "gt",
    ge: "ge",
  };
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 130 }),
      fc.bigInt(),
      fc.bigInt(),
      fc.integer(),
      (bits, x, y, steps) => {
        const [a, b] = [Binary.wrap(x, bits), Binary.wrap(y, bits)];
        expect([
          invert(invert(a)),
          a.rotateLeft(steps).rotateRight(steps),
          Binary.parse(String(a)),
          Binary.fromJSON(throughJSON(a)),
          new Binary(a.toSignedBigInt(), bits),
        ]).toEqual([a, a, a, a, a]);
        expect(invert(or(a, b))).toEqual(and(invert(a), invert(b)));
        expect(Binary.fromBytes(a.toBytes("little"), "little").toBigInt()).toBe(a.toBigInt());
        expect(Array.from({ length: bits }, (_, i) => getitem(a, ~i)).join("")).toBe(a.toDigits());
        expectMethodsAgree(a, b, methods);
      },
    ),
    SEEDED,
  );
});

test("text gives the width, and the signed shift keeps the sign", () => {
  expect(["0b0101", "0x1f", "0o17"].map((text) => Binary.parse(text).bits)).toEqual([4, 8, 6]);
  expect([
    Binary.parse("18", 5).toNumber(),
    new Binary(-8).rshiftSigned(1).toSignedNumber(),
    new Binary(-8).rshift(1).toNumber(),
    new Binary(10, 12).toDigits(16),
  ]).toEqual([18, -4, 124, "00a"]);
});

test.each([
  [() => new Binary(256), "does not fit in 8 bits"],
  [() => new Binary(-129), "does not fit in 8 bits"],
  [() => new Binary(1, 0), "the width must be from 1 to 1048576"],
  [() => new Binary(1, 2 ** 40), "the width must be from 1 to 1048576"],
  [() => Binary.parse("Binary(0b1, bits=99999999999)"), "the width must be from 1 to 1048576"],
  [() => new Binary(1).lshift(2 ** 40), "a shift count must be from 0 to 1048576"],
  [() => or(new Binary(1, 4), new Binary(1, 8)), "cannot mix 4 and 8 bits"],
  [() => operator.eq(new Binary(1, 4), new Binary(1, 8)), "cannot mix 4 and 8 bits"],
  [() => or(new Binary(1), 0.5), "exact integer"],
  [() => or(new Binary(1), "1"), "unsupported operand type(s) for |: 'Binary' and 'string'"],
  [() => new Binary(1).bit(8), "out of range for 8 bits"],
  [() => Binary.parse("0101"), "cannot parse"],
  [() => Binary.parse("Binary(0b111, bits=2)"), "does not fit"],
  [() => Binary.fromJSON({}), "parsed from a string"],
  [() => Binary.fromBytes([1]), "expected a Uint8Array"],
  [() => binaryRepr(-9, 4), "needs a width of at least 5"],
])("refusal %#: %s", (action, message) => {
  expect(action).toThrow(message);
});
