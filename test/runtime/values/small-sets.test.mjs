// Small sets keep the values that they have made, which must not show in what a value is or does.
import { Flags, operator } from "ts-dunder";
import { expect, test } from "vitest";

// Out of order, with a gap, an alias, a named union, a name for nothing, and bits that no single flag has.
const MEMBERS = { High: 2048, Low: 1, Mid: 8, Middle: 8, Ends: 2049, Nothing: 0, Pair: 6 };
const SINGLES = 2048 | 1 | 8;
const TEXTS = new Map([
  [0, "Nothing"],
  [1, "Low"],
  [6, "Pair"],
  [8, "Mid"],
  [9, "Low | Mid"],
  [15, "Low | Mid | 0x6"],
  [2049, "Ends"],
  [2056, "High | Mid"],
  [2057, "High | Low | Mid"],
  [4097, "Low | 0x1000"],
]);

const sets = Array.from({ length: 40 }, () => Flags.define(MEMBERS, { unknownBits: "keep" }));
const cases = [
  ["first", sets[0], sets[1]],
  ["fortieth", sets[39], sets[0]],
];

test.each(cases)("the %s set prints and combines as its bits say", (_, set) => {
  for (const [a, text] of TEXTS) {
    const value = set.from(a);
    expect(String(value)).toBe(text);
    expect(operator.invert(value)).toBe(set.from(SINGLES & ~a));
    for (const b of TEXTS.keys()) {
      expect(operator.or(value, set.from(b))).toBe(set.from(a | b));
      expect(operator.and(value, set.from(b))).toBe(set.from(a & b));
    }
  }
});

test.each(cases)("the %s set refuses whatever is not its own", (_, set, other) => {
  for (const method of ["or", "and"]) {
    expect(() => set.Low[method](other.Low)).toThrow("cannot mix two sets");
    for (const operand of [null, undefined, 1, "Low", {}])
      expect(() => set.Low[method](operand)).toThrow("unsupported operand type(s)");
  }
});

test.each(cases)(
  "a copy or a proxy of a value of the %s set gives the set's own values",
  (_, set) => {
    const copy = Object.assign(Object.create(Object.getPrototypeOf(set.Low)), set.Low);
    for (const twin of [copy, new Proxy(set.Low, {})]) {
      expect(twin.or(set.High)).toBe(set.Ends);
      expect(set.Ends.and(twin)).toBe(set.Low);
      expect(twin.invert()).toBe(set.from(2056));
    }
  },
);

test("no property of a value, even a hidden one, leads a deep copy to another value", () => {
  const { Low } = sets[0];
  expect(Reflect.ownKeys(Low).filter((key) => typeof Low[key] === "object")).toEqual([]);
});
