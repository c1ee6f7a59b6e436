import { Flags, operator, Role } from "ts-dunder";
import { expect, test } from "vitest";
import { FLAGS, onEveryCompiler } from "../../support/engine.mjs";
import { Project, succeed } from "../../support/project.mjs";

const named = (width) => Flags.define(Array.from({ length: width }, (_, bit) => `F${bit}`));

test.each([2, 12, 13, 30, 31, 200])(
  "a value of a set of %i flags is one frozen object, however it was made",
  async (width) => {
    const set = named(width);
    const [low, high] = [set.F0, set[`F${width - 1}`]];
    const value = operator.or(low, high);
    await new Promise((resolve) => setTimeout(resolve));
    const ways = [
      set.from(value.toBigInt()),
      set.of(...value.names()),
      set.parse(String(value)),
      set.fromJSON(structuredClone(value)),
      operator.invert(operator.invert(value)),
      operator.and(set.all, value),
      operator.xor(high, low),
    ];
    expect(new Set([value, ...ways]).size).toBe(1);
    expect([[...value][1] === high, Object.isFrozen(value)]).toEqual([true, true]);
  },
);

test("so is a role, also of a subclass that adds only methods", () => {
  class Staff extends Role.define(["view", "edit"]) {
    get mayEdit() {
      return this.can("edit");
    }
  }
  const role = new Role({ read: true });
  expect(
    new Set([
      role,
      Role.fromRwx("r--"),
      Role.parse(String(role)),
      Role.fromOctal(3).invert(),
      Role.fromJSON(structuredClone(role)),
    ]).size,
  ).toBe(1);
  expect(new Staff(["view"]).invert()).toBe(new Staff({ edit: true }));
  expect(new Staff(["view"]).invert().mayEdit).toBe(true);
});

test("a subclass with state of its own keeps it for each instance", () => {
  class Owned extends Role {
    #owner;
    constructor(grants, owner) {
      super(grants);
      this.#owner = owner;
    }
    get owner() {
      return this.#owner;
    }
  }
  const [first, second] = [new Owned(["read"], "first"), new Owned(["read"], "second")];
  expect([first.owner, second.owner, first.equals(second)]).toEqual(["first", "second", true]);
});

test("a value that nobody holds is collected, and one that is held stays the same", () => {
  const script = `const { Flags } = require("ts-dunder"); const set = Flags.define(Array.from({ length: 70 }, (_, bit) => "F" + bit));
    const held = set.from(70000), dropped = [new WeakRef(set.from(90000)), new WeakRef(set.of("F1", "F69"))];
    setTimeout(() => { gc(); setTimeout(() => console.log(dropped.map((each) => each.deref()), held === set.from(70000))); });`;
  expect(succeed(new Project().node("--expose-gc", "-e", script))).toBe(
    "[ undefined, undefined ] true",
  );
});

onEveryCompiler(({ compile }) => {
  test("===, switch, includes and Map need no warning on a type that says its values are one object", () => {
    const compiled = compile(`${FLAGS} import { Role } from "ts-dunder";
      class Suit { declare readonly [Symbol.interned]: true; static readonly Clubs = new Suit(); [Symbol.eq](other: Suit) { return this === other; } }
      const both = Perm.Read | Perm.Write; let found = "";
      switch (both) { case Perm.Read: found = "one"; break; case Perm.all: found = "all"; }
      export default [both === Perm.all, found, [Perm.all].includes(both), new Map([[Perm.all, 1]]).get(both), ~new Role() === Role.fromOctal(7), Suit.Clubs === [Suit.Clubs][0]];`);
    expect([compiled.errors(), compiled.warnings(), compiled.run()]).toEqual([
      [],
      [],
      [true, "all", true, 1, true, true],
    ]);
  });
});

test("iterations of a one-bit value that are abandoned leave later ones whole", () => {
  const { F1 } = named(2);
  const firsts = Array.from({ length: 200 }, () => F1[Symbol.iterator]().next().value);
  expect([new Set(firsts).size, [...F1].length, [...F1][0] === F1]).toEqual([1, 1, true]);
});

test("two iterators of one-bit values may be stepped side by side, any number of times", () => {
  const { F0, F1 } = named(2);
  const pairs = Array.from({ length: 200 }, () => {
    const [first, second] = [F0[Symbol.iterator](), F1[Symbol.iterator]()];
    return `${first.next().value} ${second.next().value}`;
  });
  expect([...new Set(pairs)]).toEqual(["F0 F1"]);
});
