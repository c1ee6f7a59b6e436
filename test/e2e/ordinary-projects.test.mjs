// Projects with nothing unusual about them must build, and no build may harm a file.
import { mkdirSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf } from "../support/docs.mjs";
import { GATED } from "../support/fixture.mjs";
import {
  COMMAND,
  Project,
  succeed,
  TOOLS,
  TSPC,
  tsconfig,
  typescriptAt,
} from "../support/project.mjs";
import { PATIENT, start } from "../support/running.mjs";
import { PackedProject } from "./packed-project.mjs";

const README = blocksOf("README.md").find(({ language }) => language === "ts").code;
const PATCHES = { 5.9: TSPC, "6.0": join(TOOLS, "ts-patch-4/bin/tspc.js") };

/** ts-patch would take the TypeScript beside itself. */
const compilerOf = (version) => ({ TSP_COMPILER_TS_PATH: typescriptAt(version) });

const readme = (version) =>
  new Project(
    { "tsconfig.json": tsconfig({ lib: ["es2023", "dom"] }), "src/main.ts": README },
    { version },
  );

test.each(["5.4", "5.9", "6.0", "7.1"])(
  "on TypeScript %s, the README's program runs and builds",
  (version) => {
    const project = readme(version);
    expect(succeed(project.dunder("run", "src/main.ts"))).toBe("Read may not write");
    for (const tool of [[COMMAND, "build"], ...(PATCHES[version] ? [[PATCHES[version]]] : [])]) {
      project.remove("dist");
      succeed(project.exec(process.execPath, tool, compilerOf(version)));
      expect(succeed(project.node("dist/main.js"))).toBe("Read may not write");
    }
  },
);

test.each([
  ...["5.4", "5.9", "6.0", "7.1"].map((version) => ["build", version, [COMMAND, "build"]]),
  ["build -b", "5.9", [COMMAND, "build", "-b"]],
  ...Object.entries(PATCHES).map(([version, tspc]) => ["tspc", version, [tspc]]),
])(
  "%s --watch on TypeScript %s follows the README's program as its imports change",
  async (_, version, tool) => {
    const project = readme(version);
    const watcher = start(project, process.execPath, [...tool, "--watch"], compilerOf(version));
    const edits = [
      [README, "Read may not write"],
      [`${README}\nconsole.log(String((JSON.parse("1") as Flags | number) | 2));`, "3"],
      [README.replace('import "ts-dunder/required";', ""), "Read may not write"],
      [README.replace("mine &= ~Perm.Write;", ""), "Read | Write may write"],
    ];
    for (const [index, [text, printed]] of edits.entries()) {
      if (index > 0) project.write({ "src/main.ts": text });
      await watcher.until(/Found 0 errors/);
      await expect
        .poll(() => project.node("dist/main.js").stdout.trim().split("\n").at(-1), PATIENT)
        .toBe(printed);
    }
  },
);

const TWICE_INSTALLED = {
  ...GATED,
  "src/both.ts":
    'import { one } from "one"; import { two } from "two"; export const both = [one, two];',
  ...Object.fromEntries(
    ["one", "two"].flatMap((name) => [
      [
        `node_modules/${name}/index.d.ts`,
        `import { Shared } from "shared"; export const ${name}: Shared;`,
      ],
      [
        `node_modules/${name}/node_modules/shared/package.json`,
        { name: "shared", version: "1.0.0" },
      ],
      [
        `node_modules/${name}/node_modules/shared/index.d.ts`,
        "export declare class Shared { private id: number }",
      ],
    ]),
  ),
};

test.each(["5.9", "6.0", "7.1"])(
  "on TypeScript %s, one version of a package may be installed twice",
  (version) => {
    const project = new Project({ "tsconfig.json": tsconfig(), ...TWICE_INSTALLED }, { version });
    succeed(project.dunder("check"));
    succeed(project.dunder("build"));
    expect(
      [project.node("dist/main.js"), project.dunder("run", "src/main.ts")].map(succeed),
    ).toEqual(["denied", "denied"]);
  },
);

test.each(["5.9", "7.1"])(
  "on TypeScript %s, an output that cannot be written is TS5033, and is tried again",
  (version) => {
    const project = new Project(
      { "tsconfig.json": tsconfig({ incremental: true, tsBuildInfoFile: "info/build" }), ...GATED },
      { version },
    );
    mkdirSync(project.path("dist/gate.js"), { recursive: true });
    expect(project.dunder("build")).toMatchObject({
      status: version === "5.9" ? 1 : 2,
      stdout: expect.stringMatching(
        /^error TS5033: Could not write file '.*dist\/gate\.js': .*\n$/,
      ),
    });
    project.remove("dist/gate.js");
    // The builder of 5.9 takes a failed write for done, with or without ts-dunder.
    if (version === "5.9") project.remove("info");
    succeed(project.dunder("build"));
    expect(succeed(project.node("dist/main.js"))).toBe("denied");
    project.remove("info");
    project.write({ info: "a file" });
    expect(project.dunder("build").stdout).toMatch(
      /^error TS5033: Could not write file '.*info\/build'/,
    );
  },
);

test.each(["5.9", "7.1"])(
  "on TypeScript %s, no output replaces an input, in a first build or a later one",
  (version) => {
    const own = "// Mine.\nexport const plain = 1;\n";
    const options = { allowJs: true, outDir: undefined, incremental: true };
    const project = new Project(
      { "tsconfig.json": tsconfig(options), ...GATED, "src/plain.js": own },
      { version },
    );
    for (const text of [own, `${own}// Edited.\n`, `${own}// Again.\n`]) {
      project.write({ "src/plain.js": text });
      expect(project.dunder("build").stdout).toContain("TS5055");
      expect(project.read("src/plain.js")).toBe(text);
    }
  },
);

test("a sweep of the cache leaves other files in its folder alone", () => {
  const project = new Project({
    "tsconfig.json": tsconfig(),
    ...GATED,
    "shared/notes.txt": Buffer.alloc(129 * 2 ** 20),
  });
  utimesSync(project.path("shared/notes.txt"), 0, 0);
  mkdirSync(project.path("node_modules/.cache"));
  symlinkSync(project.path("shared"), project.path("node_modules/.cache/ts-dunder"));
  succeed(project.dunder("build"));
  expect(Object.keys(project.readAll("shared"))).toEqual(
    expect.arrayContaining(["notes.txt", "unswept"]),
  );
});

test.each([["build"], ["check"], ["run", "src/main.ts"]])(
  "%s reports a fault inside the engine as our bug",
  (...args) => {
    const project = new Project({
      "tsconfig.json": tsconfig(),
      ...GATED,
      "break.cjs": `const { Scopes } = require(${JSON.stringify(join(COMMAND, "../../../core/sites/scopes.js"))});
      const { of } = Scopes; Scopes.of = (syntax, file) => (file.fileName.endsWith("gate.ts") ? undefined.broken : of(syntax, file));`,
    });
    const environment = { NODE_OPTIONS: "--require ./break.cjs" };
    expect(project.exec(process.execPath, [COMMAND, ...args], environment)).toMatchObject({
      status: 1,
      output: expect.stringMatching(
        /^error TS77023: ts-dunder 0\.\S+ with TypeScript 5\.9\S* failed on '.*src\/gate\.ts'\. This is a bug in ts-dunder/,
      ),
    });
  },
);

test.each(["5.9", "7.1"])(
  "on TypeScript %s, real libraries get the right value or a warning",
  (version) => {
    const escapes = [
      ...["filter", "some", "every", "reject"].map(
        (name) => `_.${name}(users, (u) => u.perm & Perm.Write);`,
      ),
      "z.number().refine((n) => Perm.from(n) & Perm.Write);",
      "clsx({ on: held & Perm.Write });",
    ];
    const main = `import _ from "lodash"; import { clsx } from "clsx"; import { filter, from, map } from "rxjs"; import { z } from "zod";
    import { proxy, snapshot } from "valtio/vanilla"; import { deepClone } from "valtio/vanilla/utils"; import { Role } from "ts-dunder"; import { Perm } from "./perm.js";
    const held = Perm.Read, users = [{ perm: held }], passed: unknown[] = [];
    from(users).pipe(map((u) => u.perm & Perm.Write), filter(Boolean)).subscribe((each) => passed.push(each));
    const state = proxy({ p: held, role: new Role(["read"]) });
    console.log(passed.length, _.cloneDeep({ p: held }).p === Perm.Read, deepClone({ p: held }).p === Perm.Read, snapshot(state).p === Perm.Read, state.role === Role.fromRwx("r--"));
    ${escapes.join("\n")}`;
    const project = new PackedProject(
      "",
      {
        "tsconfig.json": tsconfig({ lib: ["es2023", "dom"], module: "nodenext" }),
        "src/perm.ts": GATED["src/perm.ts"],
        "src/main.ts": main,
      },
      { version, packages: ["lodash", "@types/lodash", "clsx", "rxjs", "zod", "valtio"] },
    );
    const { stdout, stderr } = project.shell("ts-dunder run src/main.ts");
    expect(stdout).toBe("0 true true true true\n");
    expect(
      Array.from(
        stderr.matchAll(/main\.ts\((\d+),\d+\): warning (TS\d+)/g),
        ([, line, code]) => `${line} ${code}`,
      ),
    ).toEqual(escapes.map((_, index) => `${index + 7} TS77110`));
  },
);

test.each(["5.9", "7.1"])(
  'on TypeScript %s, only "strict": "all" makes an error of a later warning',
  (version) => {
    const statuses = [true, "all"].map((strict) => {
      const plugins = [{ name: "ts-dunder/editor", strict }];
      const perm = `${GATED["src/perm.ts"]}export const text = JSON.stringify({ can: Perm.Read & Perm.Write });`;
      const { status, stdout } = new Project(
        { "tsconfig.json": tsconfig({ plugins }), "src/perm.ts": perm },
        { version },
      ).dunder("build");
      return [status, /\w+ TS\d+/.exec(stdout)?.[0]];
    });
    expect(statuses).toEqual([
      [0, "warning TS77110"],
      [2, "error TS77110"],
    ]);
  },
);
