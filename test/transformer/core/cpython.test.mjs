import { expect, test } from "vitest";
import { BINARY, COMPARISON } from "../../../dist/esm/runtime/protocol/operators.js";
import { onEveryCompiler } from "../../support/engine.mjs";
import { recorded } from "../../support/records.mjs";

/** With `exact`, a method that answers says so in its type, which makes the call direct. */
function programOf({ entry, classes, left, right }, exact) {
  const declarations = Object.entries(classes).map(([name, { base, methods }]) => {
    const members = Object.entries(methods).map(([key, answers]) => {
      const body = `calls.push("${name}.${key}:" + this.side); return ${answers ? `"${name}.${key}"` : "NotImplemented"};`;
      return `[Symbol.${key}](other: unknown): ${exact && answers ? "string" : "string | NotImplemented"} { ${body} }`;
    });
    return `class ${name} ${base ? `extends ${base} {` : "{ constructor(readonly side: string) {} [Symbol.pos]() { return 0; }"} ${members.join(" ")} }`;
  });
  const operation =
    entry in BINARY || entry in COMPARISON
      ? `a ${BINARY[entry] ?? COMPARISON[entry]} b`
      : `a ${BINARY[entry.slice(1)]}= b`;
  return `attempt(() => { ${declarations.join(" ")} let a = new ${left}("left") as ${left} | string; a = new ${left}("left"); const b = new ${right}("right"); return ${operation}; }),`;
}

/** TypeScript forbids an override that may decline where the inherited method may not. */
function widensAnOverride({ classes }) {
  const inherits = (name, key) =>
    name !== null && (classes[name].methods[key] || inherits(classes[name].base, key));
  return Object.values(classes).some(({ base, methods }) =>
    Object.entries(methods).some(([key, answers]) => !answers && inherits(base, key)),
  );
}

onEveryCompiler(({ compile }) => {
  test.each([
    ["declare that they may decline", false, recorded("dispatch").slice(0, 600)],
    [
      "have exact types",
      true,
      recorded("dispatch")
        .slice(600)
        .filter((each) => !widensAnOverride(each)),
    ],
  ])("compiled operators do what CPython does when methods %s", (_, exact, cases) => {
    const compiled = compile(`import { NotImplemented } from "ts-dunder"; let calls: string[];
      function attempt(run: () => unknown) { calls = []; try { return { calls, result: run() }; } catch (error) { return { calls, result: error instanceof TypeError ? "TypeError" : error }; } }
      export default [\n${cases.map((each) => programOf(each, exact)).join("\n")}];`);
    const results = compiled.run();
    for (const [index, each] of cases.entries())
      expect({ ...each, ...results[index] }).toEqual({
        ...each,
        result: each.result.error ? "TypeError" : each.result,
      });

    // Where CPython finds no method at all, the compiler says so first.
    const hopeless = cases.flatMap(({ calls, result }, index) =>
      calls.length === 0 && result.error ? [`77001 ${index + 4}`] : [],
    );
    expect(compiled.errors().map(({ code, at }) => `${code} ${at.split(":")[1]}`)).toEqual(
      hopeless,
    );
  });
});
