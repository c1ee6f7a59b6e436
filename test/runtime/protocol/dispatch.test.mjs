import { createRequire } from "node:module";
import { NotImplemented, operator } from "ts-dunder";
import { expect, test } from "vitest";
import { ROOT } from "../../support/project.mjs";
import { recorded } from "../../support/records.mjs";

function replay({ entry, classes, left, right }) {
  const calls = [];
  const made = {};
  for (const [name, { base, methods }] of Object.entries(classes)) {
    made[name] = { [name]: class extends (made[base] ?? class {}) {} }[name];
    for (const [key, answers] of Object.entries(methods)) {
      made[name].prototype[Symbol[key]] = function () {
        calls.push(`${name}.${key}:${this.side}`);
        return answers ? `${name}.${key}` : NotImplemented;
      };
    }
  }
  try {
    return {
      calls,
      result: operator[entry](
        Object.assign(new made[left](), { side: "left" }),
        Object.assign(new made[right](), { side: "right" }),
      ),
    };
  } catch (error) {
    return { calls, result: { error: error.message } };
  }
}

test("the dispatcher calls the methods that CPython calls, in its order, with its results and messages", () => {
  for (const each of recorded("dispatch")) expect({ ...each, ...replay(each) }).toEqual(each);
});

test("operator works on numbers and bigints", () => {
  expect([operator.invert(18), operator.invert(-3), operator.invert(2n ** 70n)]).toEqual([
    -19,
    2,
    -(2n ** 70n) - 1n,
  ]);
  expect([
    operator.or(1, 2),
    operator.iadd(1n, 2n),
    operator.urshift(-1, 28),
    operator.pos(1n),
    operator.lt(1, 2n),
    operator.bool(0),
  ]).toEqual([3, 3n, 15, 1n, true, false]);
  expect([
    operator.getitem([7], 0),
    operator.contains({ a: 1 }, "a"),
    operator.lt(new Date(0), new Date(1)),
  ]).toEqual([7, true, true]);
});

test("an object without the method is refused, not coerced", () => {
  class Plain {}
  expect(() => operator.invert(new Plain())).toThrow("bad operand type for unary ~: 'Plain'");
  expect(() => operator.or(null, new Plain())).toThrow(
    "unsupported operand type(s) for |: 'null' and 'Plain'",
  );
  expect(() => operator.bool({ [Symbol.bool]: () => 1 })).toThrow(
    "should return a boolean, returned number",
  );
  expect(() => operator.setitem({ [Symbol.getitem]: () => 1 }, 0, 1)).toThrow(
    "does not support setitem",
  );
});

test("two object literals are not one class, so the reflected method is tried", () => {
  expect(operator.add({}, { [Symbol.radd]: () => "reflected" })).toBe("reflected");
});

test("a second copy of the package shares the symbols and NotImplemented", () => {
  const copy = createRequire(import.meta.url)(`${ROOT}/dist/cjs/runtime/index.js`);
  expect(copy.operator).not.toBe(operator);
  expect(copy.NotImplemented).toBe(NotImplemented);
  expect(operator.or(new copy.Flags(1), 2).toNumber()).toBe(3);
  expect(Symbol.or).toBe(Symbol.for("ts-dunder.or"));
});
