import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DISTANT, FIXTURE, FIXTURE_OUTPUT } from "../../../support/fixture.mjs";
import { ENTRY, Project, ROOT, succeed, tsconfig } from "../../../support/project.mjs";

describe.each(["5.9", "7.1"])("on TypeScript %s", (version) => {
  const project = (files) =>
    new Project(
      { "tsconfig.json": tsconfig({ sourceMap: true, declaration: true }), ...files },
      { version },
    );

  test("build emits a program that runs, with real declarations and true stack traces", () => {
    const built = project(FIXTURE);
    succeed(built.dunder("build"));
    expect(succeed(built.node("--enable-source-maps", "dist/main.js"))).toBe(FIXTURE_OUTPUT);
    expect(built.read("dist/bits.d.ts")).toContain("let shared: Bits;");
  });

  test("stock tsc, which ignores the plugin, cannot build operators in silence", () => {
    const stock = project({
      "src/main.ts":
        'import { Flags } from "ts-dunder"; export const both = new Flags(1) | new Flags(2);',
    });
    expect(stock.tsc()).toMatchObject({ status: 2, stdout: expect.stringContaining("TS2362") });
    expect(stock.node("dist/main.js")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("built without the ts-dunder transformer"),
    });
  });

  test("build reports an operator error, and the user's own text under --pretty", () => {
    const line = "export const c: string = b(1) | b(2), d = b(1) & 1;";
    const broken = project({
      "src/bits.ts": FIXTURE["src/bits.ts"],
      "src/main.ts": `import { b } from "./bits.js";\n${line}`,
    });
    expect(broken.dunder("build", "--noEmit")).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(
        /^src\/main\.ts\(2,14\): error TS2322.*\nsrc\/main\.ts\(2,48\): error TS77001.*\n$/,
      ),
    });
    expect(broken.dunder("build", "--noEmitOnError", "--pretty")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(line),
    });
    expect(() => broken.read("dist/main.js")).toThrow("ENOENT");
  });

  test.each([
    [[]],
    [["--pretty", "--outDir", "elsewhere", "-p", "."]],
    [["--nonsense"]],
    [["-p", "missing"]],
  ])("build %j gives tsc's output and exit code", (args) => {
    const plain = project({
      "src/a.ts": 'export const a: string = 1;\nexport const b: 1 = "x";',
      "src/b.ts": "export const c: string = 1;",
    });
    const stock = plain.tsc(...args);
    expect(stock.status).not.toBe(0);
    expect(plain.dunder("build", ...args)).toEqual(stock);
  });

  test("run needs no tsconfig, passes arguments on, and keeps the exit code and the stack trace", () => {
    const source = `class A { [Symbol.invert](): never { throw new Error("inside"); } }\nconsole.log(await Promise.resolve(process.argv.slice(2).join()));\n  ~new A();`;
    const result = new Project({ "a.ts": source }, { version }).dunder(
      "run",
      "a.ts",
      "--trace",
      "x",
    );
    expect(result).toMatchObject({
      status: 1,
      stdout: "--trace,x\n",
      stderr: expect.stringContaining("a.ts:3:3"),
    });
  });

  test("run stops at an operator error, and prints only that", () => {
    const result = new Project(
      { "a.ts": 'import { Flags } from "ts-dunder";\nconsole.log("ran", new Flags(1) | "x");' },
      { version },
    ).dunder("run", "a.ts");
    expect(result).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^a\.ts\(2,33\): error TS77001: .*\n$/),
    });
  });

  test("run follows paths, a solution-style tsconfig, and files outside include", () => {
    const solution = project({
      ...DISTANT,
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": tsconfig({
        module: "esnext",
        moduleResolution: "bundler",
        noEmit: true,
        paths: { "@/*": ["./src/*"] },
      }),
      "test/outside.ts": 'import { Bit } from "@/bit"; console.log(new Bit(1) | new Bit(2));',
    });
    expect(succeed(solution.dunder("run", "test/outside.ts"))).toBe("tagged");
  });

  test("build refuses an unknown option, and a transformer that it would skip", () => {
    const refused = project({
      "tsconfig.json": tsconfig({
        plugins: [{ ...ENTRY, fast: true }, { transform: "typia/lib/transform" }],
      }),
      "src/a.ts": "",
    }).dunder("build");
    expect(refused).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /tsconfig\.json\(\d+,9\): error TS77020.*'fast'.*\n.*TS77022.*typia/,
      ),
    });
  });
});

test.each(["4.9.5", "5.3.3", "7.0.2", "8.0.0"])(
  "TypeScript %s gets a message that says what to install",
  (version) => {
    const project = new Project(
      {
        "node_modules/typescript/package.json": { name: "typescript", version },
        "tsconfig.json": tsconfig(),
        "src/a.ts": "",
      },
      { version: null },
    );
    for (const args of [["build"], ["run", "src/a.ts"]]) {
      expect(project.dunder(...args)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(
          new RegExp(`^error TS77021: .*${version}.*npm install --save-dev typescript@latest`),
        ),
      });
    }
  },
);

test("--help, --version, and mistakes on the command line", () => {
  const project = new Project();
  expect(succeed(project.dunder("--help"))).toContain("ts-dunder build");
  expect(succeed(project.dunder("--version"))).toBe(
    JSON.parse(readFileSync(`${ROOT}/package.json`)).version,
  );
  for (const [args, message] of [
    [["biuld"], "'biuld' is not a command"],
    [["run"], "Name a file"],
    [["run", "nope.ts"], "There is no file 'nope.ts'"],
    [["run", "--fast", "package.json"], "Unknown option '--fast'"],
  ]) {
    expect(project.dunder(...args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  }
});
