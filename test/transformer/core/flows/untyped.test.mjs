import { expect, test } from "vitest";
import { FLAGS, NUM, onEveryCompiler } from "../../../support/engine.mjs";

const VECTOR = `class V { constructor(readonly x: number) {}
  [Symbol.add](other: V): V { return new V(this.x + other.x); } [Symbol.mul](by: number): V { return new V(this.x * by); }
  [Symbol.rmul](by: number): V { return this * by; } [Symbol.neg](): V { return new V(-this.x); }
  [Symbol.mod](by: number): any { return new V(this.x % by); } [Symbol.bool](): boolean { return this.x !== 0; }
  [Symbol.getitem](index: number): number { return this.x + index; } [Symbol.setitem](index: number, x: number): void { Object.assign(this, { x }); } }`;

onEveryCompiler(
  ({ run, compile }) => {
    test("what an operator on any returns is tested by its own truth, wherever it goes", () => {
      expect(
        run(`${FLAGS} const user: any = { perm: Perm.Read };
        const saved = user.perm & Perm.Write, other = Perm.Write & user.perm, box = { held: user.perm & Perm.Write };
        const { held } = box;
        function may(who: any) { return who.perm & Perm.Write; }
        const passed = (value: any) => (value ? "yes" : "no");
        class Account { bits: any = user.perm & Perm.Write; get isOpen() { return !!this.bits; } }
        let changing = user.perm; changing &= Perm.Write;
        const annotated: any = Perm.Read & Perm.Write;
        export default [user.perm & Perm.Write ? "yes" : "no", !saved, !other, saved || "none", !box.held, !held, !may(user),
          passed(user.perm & Perm.Write), new Account().isOpen, !changing, !annotated, String(~saved), saved == Perm.none,
          [user].some((each) => each.perm & Perm.Write), [user].some(may), throws(() => assert(saved)), [saved].some((each) => each)];`),
      ).toEqual([
        "no",
        true,
        true,
        "none",
        true,
        true,
        true,
        "no",
        false,
        true,
        true,
        "Read | Write",
        true,
        false,
        false,
        true,
        false,
      ]);
    });

    test("so is one that is kept in a collection, or handed to a function with no name", () => {
      expect(
        run(`${FLAGS} const user: any = { perm: Perm.Read }, list: any[] = [], map = new Map<string, any>(), users: any = [user];
        list.push(user.perm & Perm.Write); map.set("write", user.perm & Perm.Write);
        export default [!list[0], !map.get("write"), list.filter(Boolean).length, [user].map((each) => each.perm & Perm.Write).some(Boolean),
          users.map((each: any) => each.perm & Perm.Write).filter(Boolean).length, ((held: any) => !held)(user.perm & Perm.Write)];`),
      ).toEqual([true, true, 0, false, 0, true]);
    });

    test("the next operator and index are right too, in a long chain and after a method that returns any", () => {
      const chain = Array.from({ length: 30 }, (_, i) => `const c${i + 1} = c${i} * 2;`).join(" ");
      expect(
        run(`${VECTOR} const k: any = 2, v = new V(1), w = new V(10), c0 = k * v; ${chain}
        const r = k * v; r[0] += 3; const missing = k < 0 ? k * v : undefined;
        export default [(k * v + k * w).x, (-(k * v)).x, (k * v)[5], r.x, (w % 4 * 3).x, !(w % 5), c30.x, r?.[1], missing?.[1], r["x"], "" + (r + r).x];`),
      ).toEqual([22, -2, 7, 5, 6, true, 2 ** 31, 6, undefined, 5, "10"]);
    });

    test("any as a key, or with a tagged key, goes by what it turns out to be", () => {
      expect(
        run(`import { array } from "ts-dunder/array"; const a = array([1, 2, 3], "int32"), k: any = 1, mask: any = a > 1, loose: any = a;
        export default [a[a > k].toArray(), (a[mask] * 2).toArray(), a[k] * 2, loose[a > 2].toArray(), ((k < a) & (k < a)).toArray()];`),
      ).toEqual([[2, 3], [4, 6], 4, [3], [false, true, true]]);
    });

    test("keys typed any in a tuple do not pick an overload", () => {
      expect(
        run(`import { array } from "ts-dunder/array"; const a = array([[1, 2], [3, 4]], "int32"), y: any = 1, x: any = 0, rows: any = [0, 1];
        a[y, x] += 1; a[x, y] = 9;
        export default [a[y, x] + 1, (a[rows, x] + 1).toArray(), a[0, y] * 2];`),
      ).toEqual([5, [2, 5], 18]);
    });

    test("a stored form beside a value is an error that names the reader, and any other value is unequal", () => {
      const outcomes = run(`${FLAGS} import { Role } from "ts-dunder";
        const outcome = (compare: (stored: any) => boolean) => (stored: any) => { try { return compare(stored); } catch (error) { return String(error); } };
        export default [[0, 0n, "0", "Read | Write", { set: Perm.none.set, text: "0", bits: 0 }, "other", null, Perm.none].map(outcome((perm) => perm != Perm.none)),
          [0].map(outcome((perm) => Perm.none == perm)), [0, ["read"]].map(outcome((role) => role == new Role()))].flat();`);
      const naming = (reader) => expect.stringContaining(reader);
      expect(outcomes).toEqual([
        ...Array(2).fill(naming("Perm.from(")),
        ...Array(3).fill(naming("Perm.fromJSON(")),
        true,
        true,
        false,
        naming("Perm.from("),
        naming("Role.fromOctal"),
        naming("fromJSON"),
      ]);
    });

    test("=== and switch see through a deep copy and a subclass, and still narrow", () => {
      expect(
        run(`${FLAGS} import { Role } from "ts-dunder";
        const copy = <T extends object>(value: T): T => Object.assign(Object.create(Object.getPrototypeOf(value)), value);
        class Viewer extends Role { constructor() { super(["read"]); } }
        const state: { p: Perm; maybe?: Perm } = { p: copy(Perm.none), maybe: copy(Perm.Read) }, seen: unknown[] = [];
        switch (state.p) { case Perm.Read: seen.push("read"); break; case Perm.none: seen.push(!state.p); }
        switch (state.maybe) { case Perm.Read: seen.push(state.maybe.names()); }
        export default [state.p === Perm.none, state.p !== Perm.none, copy(Perm.Read) === Perm.Write, Perm.Read === state.maybe && state.maybe.names(),
          (new Viewer() & Role.fromRwx("-w-")) !== new Role(), Boolean(new Viewer() & Role.fromRwx("-w-")), seen];`),
      ).toEqual([true, false, false, ["Read"], false, false, [true, ["Read"]]]);
    });

    test("a variable with no type is followed without noImplicitAny", () => {
      expect(
        run(`${FLAGS} let g; g = Perm.Read & Perm.Write; export default g ? "yes" : "no";`, {
          strict: false,
        }),
      ).toBe("no");
    });

    test("a result is followed into other files, also after an edit that no declaration shows", () => {
      const library = (body) =>
        `${FLAGS} export const user: any = { perm: Perm.Read }; export function may(who: any): any { return ${body}; }`;
      let compiled = compile({
        "lib.ts": library("0"),
        "main.ts": 'import { may as can, user } from "./lib"; export default !can(user);',
      });
      for (const body of ["null", "who.perm & Perm.Write"]) {
        compiled = compiled.edit({ "lib.ts": library(body) });
        expect([compiled.errors(), compiled.run()]).toEqual([[], true]);
      }
    });

    test("any with no tagged value in sight stays as it was written", () => {
      const native =
        "const alone: any = JSON.parse('3'); export const sum = alone ? (alone | 4) + alone[0] : -alone;";
      expect(
        compile(`${NUM} const k: any = 1; export const mixed = !(k | n(1));\n${native}`).lowered(),
      ).toContain(native);
    });
  },
  { sourceTransformer: true },
);
