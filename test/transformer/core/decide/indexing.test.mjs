import { expect, test } from "vitest";
import { NUM, onEveryCompiler } from "../../../support/engine.mjs";

const DICT = `${NUM} class Dict<V> { size = 0; map = new Map<string, V>();
  [Symbol.getitem](key: string): V { return note("get " + key, this.map.get(key) as V); }
  [Symbol.setitem](key: string, value: V): void { note("set " + key, this.map.set(key, value)); }
  [Symbol.delitem](key: string): void { note("del " + key, this.map.delete(key)); }
  [Symbol.contains](key: string): boolean { return this.map.has(key); } }`.replaceAll("\n", " ");

onEveryCompiler(
  ({ run: runProgram, errors }) => {
    const run = (body) => runProgram(DICT + body);

    test("reading, writing, deleting and `in` call their methods", () => {
      expect(
        run(`const d = new Dict<number>();
        d["a"] = 1; const assigned = (d["b"] = 2); const read = typed<number>()(d["a"]);
        const deleted = delete d["a"]; delete d["c"];
        export default [assigned, read, deleted, "a" in d, note("key", "b") in note("dict", d), log];`),
      ).toEqual([
        2,
        1,
        true,
        false,
        true,
        ["set a", "set b", "get a", "del a", "del c", "key", "dict"],
      ]);
    });

    test("a declared property stays a property", () => {
      expect(
        run(
          `const d = new Dict<number>(); const k = "size"; d["size"] = 3; d[k]++; export default [d["size"], d[Symbol.contains]("x"), log];`,
        ),
      ).toEqual([4, false, []]);
    });

    test("compound assignments get once and set once, on plain and on tagged items", () => {
      expect(
        run(`const d = new Dict<number>(), t = new Dict<N>(), lists = new Dict<number[] | undefined>();
        d["a"] = 1; t["a"] = n(1); log.length = 0;
        note("d", d)[note("k", "a")] += 2; const old = d["a"]++;
        t[note("k", "a")] |= 6; t["a"]--; t["a"] ||= n(9);
        (lists["x"] ??= []).push(1);
        export default [old, d.map.get("a"), t.map.get("a")?.v, lists.map.get("x"), log.join()];`),
      ).toEqual([
        3,
        4,
        6,
        [1],
        "d,k,get a,set a,get a,set a,k,get a,set a,get a,set a,get a,get x,set x",
      ]);
    });

    test("destructuring and loops assign through the method", () => {
      expect(
        run(`const d = new Dict<number>(); d["a"] = 1; d["b"] = 2;
        [d["a"], d["b"]] = [d["b"], d["a"]];
        ({ x: d["c"], y: d["d"] = 4 } = { x: 3 } as { x: number; y?: number });
        for (d["e"] of [5]);
        export default Object.fromEntries(d.map);`),
      ).toEqual({ a: 2, b: 1, c: 3, d: 4, e: 5 });
    });

    test("optional chains, calls, `new` and nesting", () => {
      expect(
        run(`const none = undefined as { d: Dict<number> } | undefined, outer = new Dict<Dict<typeof N>>(), calls = new Dict<() => number>();
        outer["a"] = new Dict(); outer["a"]["b"] = N; calls["f"] = () => 7;
        export default [none?.d["x"].toFixed(), none?.d?.["x"], new outer["a"]["b"](2).v, calls["f"](), outer[note(0, 0), "a"].size];`),
      ).toEqual([undefined, undefined, 2, 7, 0]);
    });

    test("a union of an indexable and a plain object is dispatched", () => {
      expect(
        run(`const d = new Dict<number>(); d["a"] = 1;
        const read = (from: Dict<number> | Record<string, number>, key: string) => { from[key] += 1; return typed<number>()(from[key]); };
        export default [read(d, "a"), read({ a: 5 }, "a")];`),
      ).toEqual([2, 6]);
    });

    test("`in` still narrows a union by a property", () => {
      expect(
        run(
          `const f = (x: N | { name: string }) => ("name" in x ? x.name : x.v); export default [f(n(1)), f({ name: "a" })];`,
        ),
      ).toEqual([1, "a"]);
    });

    test("super can be indexed, but a compound assignment on it is refused by name", () => {
      expect(
        run(
          `class Sub extends Dict<number> { f() { super["a"] = 2; return super["a"]; } } export default new Sub().f();`,
        ),
      ).toBe(2);
      expect(
        errors(`${DICT} class Sub extends Dict<number> { f() { super["a"] += 2; } }`),
      ).toMatchObject([{ code: 77008 }]);
    });

    test("a wrong key, a wrong value and a missing method are errors", () => {
      const found =
        errors(`${DICT} import { Binary } from "ts-dunder"; const d = new Dict<number>();
      d[1];
      d["a"] = "text";
      new Binary(1)[0] = 1;
      1 in d;`);
      expect(found).toMatchObject([
        {
          code: 77001,
          at: "main.ts:2:8",
          text: expect.stringMatching(/'Dict<number>'.*\[Symbol\.getitem\] that accepts 'number'/),
        },
        { code: 2345, on: '"text"' },
        { code: 77001, text: expect.stringContaining("[Symbol.setitem]") },
        { code: 77001, on: "in" },
      ]);
    });
  },
  { sourceTransformer: true },
);
