import { operator, Role } from "ts-dunder";
import { expect, test } from "vitest";
import { expectMethodsAgree, expectText, SET_METHODS, throughJSON } from "../../support/values.mjs";

const Staff = Role.define(["view", "edit", "__proto__"]);

test("every pair of file roles behaves as its octal digits do", () => {
  for (let x = 0; x < 8; x++) {
    const a = Role.fromOctal(x);
    expect(
      [
        Role.fromRwx(a.toRwx()),
        Role.parse(String(a)),
        Role.fromJSON(throughJSON(a)),
        operator.invert(a.invert()),
      ].map((copy) => copy.toOctal()),
    ).toEqual([x, x, x, x]);
    for (let y = 0; y < 8; y++) {
      const b = Role.fromOctal(String(y));
      expect(["or", "and", "xor", "sub"].map((entry) => operator[entry](a, b).toOctal())).toEqual([
        x | y,
        x & y,
        x ^ y,
        x & ~y,
      ]);
      expect([operator.le(a, b), operator.eq(a, b), operator.bool(a)]).toEqual([
        (x & ~y) === 0,
        x === y,
        x !== 0,
      ]);
      expectMethodsAgree(a, b, SET_METHODS);
    }
  }
  expect([Role.fromOctal(6).toRwx(), Role.fromRwx("r-x").permissions()]).toEqual([
    "rw-",
    ["read", "execute"],
  ]);
});

test("a defined role has its own permissions and class", () => {
  const viewer = new Staff({ view: true, edit: false });
  expectText(operator.invert(viewer), "Role(view=false, edit=true, __proto__=true)");
  expect([
    viewer.can("view"),
    viewer.can("view", "edit"),
    viewer.or(viewer) instanceof Staff,
  ]).toEqual([true, false, true]);
  for (const copy of [
    Staff.parse(String(viewer.invert())),
    Staff.fromJSON(throughJSON(viewer.invert())),
  ])
    expect(copy.permissions()).toEqual(["edit", "__proto__"]);
});

test.each([
  [() => new Role(["read"]).can("raed"), 'Role has no "raed"'],
  [() => new Role(["read"]).can(), 'Role has no "undefined"'],
  [() => new Role(["read"]).can("toString"), 'Role has no "toString"'],
  [() => new Role({ admin: false }), 'Role has no "admin"'],
  [() => new Role({ read: "false" }), "must be true or false"],
  [() => new Role("rwx"), "not from string"],
  [() => new Role().or(new Staff()), "cannot mix roles"],
  [() => Role.fromRwx("rxw"), "cannot parse"],
  [() => Role.fromOctal(8), "cannot parse"],
  [() => Role.parse("Role(r=yes)"), "cannot parse"],
  [() => Role.parse("Role(r=false, r=true)"), "each permission once"],
  [() => Role.parse("Role(q=true)"), 'Role has no "q"'],
  [() => Role.fromJSON("read"), "list of permissions"],
  [() => Role.define(["a,b"]), "bad permission name"],
])("refusal %#: %s", (action, message) => {
  expect(action).toThrow(message);
});

test("an operator on a subclass gives the right permissions, whatever its constructor takes", () => {
  class Viewer extends Role {
    constructor() {
      super(["read"]);
    }
  }
  class Named extends Role {
    constructor(name) {
      super({ viewer: ["read"] }[name.toLowerCase()]);
    }
  }
  class Generous extends Role {
    constructor(grants = []) {
      super([...grants, "read"]);
    }
  }
  for (const role of [new Viewer(), new Named("Viewer"), new Generous()]) {
    const results = [role.and(Role.fromRwx("-w-")), role.difference(role), role.invert()];
    expect(results.map((each) => each.toRwx())).toEqual(["---", "---", "-wx"]);
    expect(results.map((each) => each.constructor)).toEqual(Array(3).fill(role.constructor));
  }
});

test("a subclass shares its instances by what it does, and not by its text", () => {
  class Coloured extends Role {
    colour() {
      return "#f00 constructor(";
    }
  }
  class Counting extends Role {
    #count = 0;
    next() {
      return ++this.#count;
    }
  }
  const made = [];
  class Noted extends Role {
    constructor(grants = []) {
      super(grants);
      made.push(this);
    }
  }
  expect(new Coloured(["read"])).toBe(new Coloured(["read"]));
  expect([new Counting().next(), new Counting().next(), new Counting().invert().next()]).toEqual([
    1, 1, 1,
  ]);
  expect([new Set([new Noted(), new Noted()]).size, made.length]).toEqual([2, 2]);
});
