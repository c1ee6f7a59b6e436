import { expect, test } from "vitest";
import { NUM, onEveryCompiler } from "../../../support/engine.mjs";

onEveryCompiler(
  ({ run: runProgram, errors }) => {
    const run = (body, options) => runProgram(NUM + body, options);

    test("every kind of condition asks the value", () => {
      expect(
        run(`let steps = 0;
        if (n(0)) log.push("if");
        for (let i = n(2); i; i--) steps++;
        let w = n(2); while (w) { w -= 1; steps++; }
        let d = n(2); do { d--; steps++; } while (d);
        export default [log, steps, n(0) ? 1 : 2, !n(0), !!n(3), Boolean(n(0)), !(n(1) && n(0)), (n(0) || n(0)) ? 1 : 2, Boolean(n(1) && n(0))];`),
      ).toEqual([[], 6, 2, true, true, false, true, 2, false]);
    });

    test("&& and || short-circuit and yield their operand", () => {
      expect(
        run(`const zero = n(0), one = n(1), box = { get p() { return note("p", zero); } };
        const results = [zero && note("no", 1), one && 2, zero || 3, one || note("no", 4), box.p && 5, note("f", zero) && 6, one && box.p && note("no", 7), zero || box.p || 8];
        typed<N | string>()(one && String(1));
        export default [results.map((r) => (r instanceof N ? \`N\${r.v}\` : r)), log];`),
      ).toEqual([
        ["N0", 2, 3, "N1", "N0", "N0", "N0", 8],
        ["p", "f", "p", "p"],
      ]);
    });

    test("null and undefined stay false, even where the type hides them", () => {
      expect(
        run(
          "const table: Record<string, N> = {}; const no = null as N | null; export default [!table.x, !no, no && 1, table.x || 2, no ?? 3, ((n(0) as N | null) ?? n(3))?.v];",
        ),
      ).toEqual([true, true, null, 2, 3, 0]);
      expect(
        run("const no: N = null; export default [!no, no == n(1), n(1) != no];", { strict: false }),
      ).toEqual([true, false, true]);
    });

    test("narrowing survives", () => {
      expect(
        run(`type User = { name: string; flags?: N; mixed: N | false | undefined };
        function f(maybe: N | undefined, user: User | undefined, mixed: N | 0 | null) {
          const seen: unknown[] = [];
          if (maybe) seen.push(maybe.v); else typed<N | undefined>()(maybe);
          if (user?.flags) seen.push(user.flags.v, user.name);
          if (user && user.mixed) seen.push(user.mixed.v);
          if (mixed) seen.push(mixed.v);
          seen.push(maybe && maybe.v, user && user.flags && user.flags.v + user.name, !maybe || maybe.v);
          if (!maybe) return seen;
          return [...seen, maybe.v];
        }
        export default [f(n(1), { name: "u", flags: n(2), mixed: n(3) }, n(4)), f(undefined, undefined, n(0))];`),
      ).toEqual([
        [1, 2, "u", 3, 4, 1, "2u", 1, 1],
        [undefined, undefined, true],
      ]);
    });

    test("narrowing survives an assertion and a saved condition", () => {
      expect(
        run(`function assert(x: unknown): asserts x { if (!x) throw new Error(); }
        function asserted(a: N | undefined, o: { f?: N }) { assert(a && a.v); assert(o.f && o.f.v); return a.v + o.f.v; }
        function saved(a?: N) { const ok = a && a.v > 0; return ok ? a.v : -1; }
        export default [asserted(n(1), { f: n(2) }), saved(n(1)), saved(n(0)), saved()];`),
      ).toEqual([3, 1, -1, -1]);
    });

    test("&&= and ||= test once and assign only when they must", () => {
      expect(
        run(`let a = n(0), b = n(1), c = undefined as N | undefined; const list = [n(0), n(1)]; let i = 0;
        const box = { get p() { return note("get", n(1)); }, set p(v: N) { note("set", v); } };
        a ||= n(5); b &&= n(6); c ||= n(7); box.p ||= note("no", n(9));
        list[i++] &&= note("no", n(9));
        const value = (list[i++] &&= n(8));
        export default [a.v, b.v, c.v, list.map((x) => x.v), value.v, i, log];`),
      ).toEqual([5, 6, 7, [0, 8], 8, 2, ["get"]]);
    });

    test("a bool method that itself tests values does not disturb the outer test", () => {
      expect(
        run(`class Outer { inner = { p: n(0) }; [Symbol.bool](): boolean { return Boolean(this.inner.p && 1); } }
        const box = { o: new Outer() };
        export default Object.is(box.o && 1, box.o);`),
      ).toBe(true);
    });

    test("a logical assignment with no room for its target is refused by name", () => {
      expect(
        errors(
          `${NUM} export async function f(get: () => { p: N }) { return [(get().p ||= await n(1))]; }`,
        ),
      ).toMatchObject([{ code: 77008, on: "||=" }]);
    });
  },
  { sourceTransformer: true },
);
