import { SourceMap } from "node:module";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { ENTRY, Project, succeed, tsconfig } from "../../../support/project.mjs";

const BITS = `export class Bits {
  constructor(readonly v: number) {}
  [Symbol.or](other: Bits): Bits { if (other.v < 0) throw new Error("negative"); return new Bits(this.v | other.v); }
  [Symbol.rsub](other: number): Bits { throw new Error("reflected"); }
  [Symbol.ror](other: number): Bits { throw new Error("dispatched"); }
  [Symbol.invert](): Bits { throw new Error("unary"); }
  [Symbol.getitem](key: number): Bits { throw new Error("index"); }
}`;

describe("a project built by tspc", () => {
  const main = `import { Bits } from "./bits";
export const both = new Bits(1) | new Bits(2), after = 1;
const box = { inner: { p: both } }, mixed = 1 as number | Bits;
for (const fail of [
  () => both | both | new Bits(-1),
  () => Number(1) - both,
  () => mixed | both,
  () => [~both],
  () => both[0],
  () => { box.inner.p |= new Bits(-1); },
]) try { fail(); } catch (error) { console.log(/main\\.ts:(\\d+:\\d+)/.exec(String((error as Error).stack))?.[1]); }
declare const console: { log(text: unknown): void };
`;
  const build = (options) => {
    const project = new Project({
      "tsconfig.json": tsconfig({ declaration: true, declarationMap: true, ...options }),
      "src/bits.ts": BITS,
      "src/main.ts": main,
    });
    succeed(project.tspc());
    return project;
  };
  const OPERATORS = ["5:21", "6:19", "7:15", "8:10", "9:13", "10:23"];

  test("has real declarations, and maps that reach the operator and the user's text", () => {
    const project = build({ sourceMap: true, inlineSources: true });
    expect(succeed(project.node("--enable-source-maps", "dist/main.js")).split("\n")).toEqual(
      OPERATORS,
    );
    expect(JSON.parse(project.read("dist/main.js.map")).sourcesContent).toEqual([main]);
    const declaration = project.read("dist/main.d.ts").split("\n")[1];
    expect(declaration).toBe("export declare const both: Bits, after = 1;");
    const entry = new SourceMap(JSON.parse(project.read("dist/main.d.ts.map"))).findEntry(
      1,
      declaration.indexOf("after"),
    );
    expect([entry.originalLine, entry.originalColumn]).toEqual([
      1,
      main.split("\n")[1].indexOf("after"),
    ]);
    expect(project.read("dist/bits.d.ts")).not.toContain("_dunder");
  });

  test("has the same stack traces with an inline map", () => {
    expect(
      succeed(build({ inlineSourceMap: true }).node("--enable-source-maps", "dist/main.js")).split(
        "\n",
      ),
    ).toEqual(OPERATORS);
  });
});

test("errors show the user's own line, column and text", () => {
  const line = "export const s = (b | b).v, t: string = b | b, u = b | 1;";
  const project = new Project({
    "tsconfig.json": tsconfig({ noEmitOnError: true }),
    "src/bits.ts": BITS,
    "src/main.ts": `import { Bits } from "./bits"; const b = new Bits(1);\n${line}`,
  });
  const { status, stdout } = project.tspc("--pretty");
  const output = stripVTControlCharacters(stdout);
  expect(status).toBe(1);
  expect(output).toContain(
    `src/main.ts:2:29 - error TS2322: Type 'Bits' is not assignable to type 'string'.\n\n2 ${line}\n${" ".repeat(30)}~\n`,
  );
  expect(output).toMatch(
    /src\/main\.ts:2:54 - error TS77001: Operator '\|' cannot be applied to types 'Bits' and 'number'/,
  );
  expect(output).toContain("Found 2 errors");
  expect(() => project.read("dist/main.js")).toThrow("ENOENT");
});

test("declarations that name a symbol bring in its type, whatever the source imported", () => {
  const source = `${BITS} export const dispatched = (x: Bits | number) => ~x;`;
  const project = new Project({
    "tsconfig.json": tsconfig({ declaration: true }),
    "src/bits.ts": source,
  });
  succeed(project.tspc());
  expect(
    project.tsc("--noEmit", "--module", "node16", "--target", "es2022", "dist/bits.d.ts"),
  ).toMatchObject({ status: 0, stdout: "" });
});

test("a syntax error gets exactly TypeScript's own errors", () => {
  const project = new Project({
    "tsconfig.json": tsconfig(),
    "src/bits.ts": BITS,
    "src/main.ts":
      'import { Bits } from "./bits"; const b = new Bits(1) | new Bits(2); const c = (b | ;',
  });
  const built = project.tspc();
  expect(built.stdout).toContain("TS1109");
  expect(built).toEqual(project.tsc());
});

test("an unknown option is an error at its key", () => {
  const project = new Project({
    "tsconfig.json": tsconfig({ plugins: [{ ...ENTRY, verbose: true }] }),
    "src/bits.ts": BITS,
  });
  const { status, stdout } = project.tspc();
  const lines = project.read("tsconfig.json").split("\n");
  expect(status).not.toBe(0);
  expect(stdout).toContain(
    `tsconfig.json(${lines.findIndex((text) => text.includes("verbose")) + 1},9): error TS77020: Unknown ts-dunder option 'verbose'`,
  );
});

test("an entry without transformProgram fails the build and says what to add", () => {
  const project = new Project({
    "tsconfig.json": tsconfig({ plugins: [{ transform: ENTRY.transform }] }),
    "src/bits.ts": BITS,
  });
  expect(project.tspc()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/TS77020.*"transformProgram": true/),
  });
});
