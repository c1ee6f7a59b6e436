// Code that shares nothing but names with an operator's result must do what JavaScript does, with TypeScript's types.
import { createRequire } from "node:module";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FLAGS, onEveryCompiler } from "../../../support/engine.mjs";

const require = createRequire(import.meta.url);

const RESULT = "user.perm & Perm.Write";
const TAINT = `${FLAGS} export function may(user: any) { const value = ${RESULT}; user.value = value; return value; }`;

const VALUES = [
  '"5"',
  '"text"',
  "5",
  "0",
  "5n",
  "true",
  "null",
  "undefined",
  '["5"]',
  "[1, 2]",
  "new Date(86400000)",
  "new Number(5)",
  'new String("5")',
  "Object(5n)",
  'Symbol.for("s")',
  "{}",
  "Object.create(null)",
  'Object.freeze({ 0: "zero", inner: undefined })',
  '{ valueOf() { log.push("valueOf"); return 5; } }',
  '{ toString() { log.push("toString"); return "5"; } }',
  "{ [Symbol.toPrimitive](hint: string) { log.push(hint); return 5; } }",
  "{ tag: 7, call() { return this?.tag; } }",
  "new Proxy({}, { get: (_, name) => () => String(name).length })",
];

/** `#` stands for the operand. `other` is a second value, and `key` names a method. */
const USES = [
  ...["+", "-", "*", "/", "%", "**", "|", "&", "^", "<<", ">>>", "==", "!=", "<", ">="].flatMap(
    (token) => [`# ${token} other`, `2 ${token} #`],
  ),
  '# == "5"',
  "# * 2n",
  "-#",
  "+#",
  "~#",
  "!#",
  "(# / 2) * (# - 1)",
  "(# & 1 ? 1 : 2)",
  "# && 1",
  "# || 1",
  "[#++, #]",
  "[--#, #]",
  "[(# += other), #]",
  "[(# *= 2), #]",
  "[(# ||= 3), #]",
  "#[0]",
  "#[other]",
  "#?.[0]",
  "#?.inner[0]",
  "#?.inner?.[0]",
  "#[key]!()",
  "(#[key] as any)()",
  "#[key]`text`",
  "[(#[0] = 1), #[0]]",
  "[#[0]++, #[0]]",
  "delete #[0]",
  "other in #",
];

/** The ways in which a value may reach an operand called `value`. `@` stands for the value, and `#` for the use. */
const ROUTES = [
  ["value", "let value: any = @; return #;"],
  ["value", "return ((value: any) => #)(@);"],
  ["box.value", "const box: any = { value: @ }; return #;"],
  ["box.value", "const box = { value: @ as any, result: hidden }; return #;"],
  ["value", "let { value }: any = { value: @ }; return #;"],
  ["box.value", "const box = new Box(@); return #;"],
  ["lib.shared.value", "lib.shared.value = @; return #;"],
  ["value", "let value: any = lib.identity(@); return #;"],
];

/** Here the very variable that held a result is given the untagged value, so only its type may differ. */
const SHARED_ROUTES = [
  ["value", "let value: any = hidden; value = @; return #;"],
  ["list[0]", "const list: any[] = [hidden]; list[0] = @; return #;"],
];

function program(cases, result) {
  const functions = cases.map(
    ([[operand, body], use, value, other], index) =>
      `export function f${index}() { const other: any = ${other}; ${body.replace("@", `(${value})`).replace("#", use.replaceAll("#", operand))} }`,
  );
  return {
    "lib.ts": `${TAINT.replace(RESULT, result)} export { Perm }; export const shared: any = {}; export const identity = (value: any) => value;`,
    "main.ts": `import * as lib from "./lib"; const { Perm } = lib, log: string[] = [], key: string = "call", user: any = { perm: Perm.Read };
      const hidden = ${result}; function local(value: any) { return { value: ${result}, other: !value }; } local(lib.may(user));
      class Box { constructor(public value: any) {} }
      ${functions.join("\n")}
      export default [${cases.map((_, index) => `f${index}`)}].map((each): unknown[] => {
        log.length = 0;
        try { return [each(), ...log]; } catch (error) { return [(error as Error).name, ...log]; }
      });`,
  };
}

const shown = (value) =>
  Array.isArray(value)
    ? value.map(shown)
    : typeof value === "object" || typeof value === "function"
      ? typeof value
      : [typeof value, Object.is(value, -0) ? "-0" : String(value)];

onEveryCompiler(({ compile, run, version }) => {
  const casesOf = (routes, numRuns) =>
    fc.sample(fc.tuple(...[routes, USES, VALUES, VALUES].map((each) => fc.constantFrom(...each))), {
      seed: Number(version) * 10,
      numRuns,
      unbiased: true,
    });

  /** With a method call in place of the operator nothing is rewritten, so that program is stock TypeScript's. */
  const bothWays = (cases) => {
    const stock = compile(program(cases, "user.perm.and(Perm.Write)"), { declaration: true });
    expect(stock.lowered()).toBeUndefined();
    const ours = compile(program(cases, RESULT), { declaration: true });
    const outcomes = (compiled) => compiled.run().map((each, index) => [cases[index], shown(each)]);
    expect(outcomes(ours)).toEqual(outcomes(stock));
    return [ours, stock];
  };

  test("random untagged values under a result's names give stock's values, errors and types", () => {
    const [ours, stock] = bothWays(casesOf(ROUTES, 500));
    expect(ours.lowered()).toContain("asNumber(");
    const placed = (compiled) => compiled.errors().map(({ code, on }) => [code, on]);
    expect(placed(ours)).toEqual(placed(stock));
    expect(ours.warnings().filter(({ at }) => at.startsWith("main.ts"))).toEqual([]);
    expect(ours.declarations().split("\n")).toEqual(stock.declarations().split("\n"));
  });

  test("so do those in a variable that once held a result", () => {
    bothWays(casesOf(SHARED_ROUTES, 300));
  });

  test("another variable of the same name is left as it was written", () => {
    const native = `export function f(value: any, key: string) { return [value == "a", value++, value * 2, value[key]!(), value / 2, value?.a[key]]; }`;
    const compiled = compile(`${TAINT}\n${native}`);
    expect(compiled.errors()).toEqual([]);
    expect(compiled.lowered()).toContain(native);
  });

  test("a URL equals its text, beside a guess and in a union", () => {
    expect(
      run(`${TAINT} class Url { toString() { return "https://a.example/"; } }
      const row: any = { value: new Url() }, either = new Url() as Url | Flags;
      export default [row.value == "https://a.example/", either == row.value.toString(), either == ("https://a.example/" as unknown)];`),
    ).toEqual([true, true, true]);
  });

  test("a failed write is no error in a file that is not strict", () => {
    const lowered = compile(
      {
        "main.js": `const { Flags } = require("ts-dunder"); let value = JSON.parse("0") | new Flags(1); value = Object.freeze([1]);
          value[0] = 2; value[0]++; module.exports = { default: [delete value[0], value[0]] };`,
      },
      { allowJs: true, strict: false },
    ).lowered("main.js");
    const module = {};
    new Function("require", "module", lowered)(require, module);
    expect([lowered.includes("untyped.setitem"), module.exports.default]).toEqual([
      true,
      [false, 1],
    ]);
  });

  test("a result that only a property's name leads to is still tested by its own truth", () => {
    const library = `${FLAGS} export { Perm }; export const mark = (request: any) => { request.held = request.perm & Perm.Read; request.needed = request.perm & Perm.Write; };
      export const overlap = (request: any) => request.held & request.needed;`;
    expect(
      run({
        "lib.ts": library,
        "main.ts": `import { mark, overlap, Perm } from "./lib"; const request: any = { perm: Perm.all }; mark(request);
          const common = request.held & request.needed, again = common & common, both = request.held | request.needed;
          export default [!common, !again, !overlap(request), request.held & request.needed ? 1 : 0, both.names(), (~request.held).names()];`,
      }),
    ).toEqual([true, true, true, 0, ["Read", "Write"], ["Write"]]);
  });

  test("a result keeps its operators through re-exports, classes, patterns and generators", () => {
    expect(
      run({
        "lib.ts": `${FLAGS} export const user: any = { perm: Perm.Read }; export default { nested: { may: () => ${RESULT} } };
          export class Account { constructor(readonly bits: any = ${RESULT}) {} get own() { return this.bits; } }
          export function* all() { yield ${RESULT}; } export namespace Inner { export const bits = ${RESULT}; }`,
        "middle.ts": 'export * from "./lib"; export { default as api } from "./lib";',
        "main.ts": `import { Account, all, api, Inner } from "./middle"; import * as whole from "./middle";
          const { nested: { may } } = api, [first] = [...all()]; let a: any, b: any; [a, { b }] = [may(), { b: first }];
          export default [!may(), !new Account().own, !first, !Inner.bits, !whole.api.nested.may(), !a, !b, String(~a | b), !Object.values({ a })[0]];`,
      }),
    ).toEqual([true, true, true, true, true, true, true, "Read | Write", true]);
  });

  test("a predicate that is passed twice is the same function both times", () => {
    expect(
      run(`${FLAGS} const added = new Set<unknown>(), writes = (p: Perm) => p & Perm.Write;
      const on = (predicate: (p: Perm) => unknown) => added.add(predicate), off = (predicate: (p: Perm) => unknown) => added.delete(predicate);
      on(writes); on(Boolean); const lengths = [...added].map((each) => (each as () => void).length); off(writes); off(Boolean);
      export default [added.size, lengths];`),
    ).toEqual([0, [1, 1]]);
  });
});
