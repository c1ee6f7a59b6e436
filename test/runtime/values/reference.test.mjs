import { Binary, Flags, Matrix, Role } from "ts-dunder";
import { expect, test } from "vitest";
import { onEveryCompiler } from "../../support/engine.mjs";
import { expectText } from "../../support/values.mjs";

onEveryCompiler(({ run }) => {
  const evaluate = (expression) =>
    run(`import { Binary, binaryRepr, Flags, Matrix, operator, Role } from "ts-dunder";
      class BitwiseNumber { constructor(readonly value: number) {} [Symbol.invert]() { return new BitwiseNumber(~this.value); } toString() { return \`BitwiseNumber(\${this.value})\`; } }
      const Perm = Flags.define({ Read: 1, Write: 2, Execute: 4 });
      export default ${expression};`);

  test.each([
    ["new Flags(0b001) | new Flags(0b010)", "Flags(0b11)"],
    ["~new Flags(0b011)", "Flags(-0b100)"],
    ["~new Binary(0b1010, 4)", "Binary(0b0101, bits=4)"],
    ["~new Role({ read: true, write: true, execute: true })", "Role(r=false, w=false, x=false)"],
  ])("%s prints as %s", (expression, text) => {
    expectText(evaluate(expression), text);
  });

  test.each([
    ["String(~new BitwiseNumber(5))", "BitwiseNumber(-6)"],
    ["~(Perm.Read | Perm.Write) == Perm.Execute", true],
    ["[(~new Binary(18, 5)).toNumber(), (~new Binary(18)).toNumber()]", [13, 237]],
    [
      "(~new Matrix([[4, 7], [2, 6]])).toArray()",
      [
        [0.6, -0.7],
        [-0.2, 0.4],
      ].map((row) => row.map((value) => expect.closeTo(value, 14))),
    ],
    ["operator.invert(new Binary(18)) == ~new Binary(18)", true],
    [
      "[operator.invert(18) satisfies number, operator.invert(-3), operator.invert(2n ** 70n) satisfies bigint]",
      [-19, 2, -(2n ** 70n) - 1n],
    ],
    ["[binaryRepr(-14, 8), binaryRepr(-5, 4), binaryRepr(-5)]", ["11110010", "1011", "-101"]],
    [
      "[binaryRepr(-31337, 24), binaryRepr(24, 18)]",
      ["111111111000010110010111", "000000000000011000"],
    ],
    ["new Binary(0b1111, 32).rotateLeft(5).toNumber()", 0b111100000],
    ["Binary.fromBytes(Uint8Array.of(0x13, 0x2e)).leadingZeros()", 3],
    ["[1, 2, 3, 4, 5, 6].at(~1)", 5],
  ])("%s", (expression, expected) => {
    expect(evaluate(expression)).toEqual(expected);
  });
});

test("without the transformer an operator throws, and names the cause", () => {
  for (const value of [
    new Flags(1),
    Flags.define(["A"]).A,
    new Binary(1),
    new Matrix([[1]]),
    new Role(),
  ]) {
    expect(() => ~value).toThrow(/toNumber\(\).*built without the ts-dunder transformer/);
  }
});

test("stored text and JSON keep their forms", () => {
  const Perm = Flags.define(["Read", "Write"]);
  const stored =
    '["Flags(-0b101)","Read | Write","Binary(0b0101, bits=4)",[[1,2.5]],["read","execute"]]';
  const values = [Flags, Perm, Binary, Matrix, Role].map((type, index) =>
    type.fromJSON(JSON.parse(stored)[index]),
  );
  expect(JSON.stringify(values)).toBe(stored);
  expect(values.map(String)).toEqual([
    "Flags(-0b101)",
    "Read | Write",
    "Binary(0b0101, bits=4)",
    "Matrix([[1, 2.5]])",
    "Role(r=true, w=false, x=true)",
  ]);
});
