// `ts-dunder build` against stock tsc on a hand-written twin, over generated command lines.
import { execFile } from "node:child_process";
import { join, relative } from "node:path";
import fc from "fast-check";
import { describe, expect, inject, test } from "vitest";
import { OPTIONS, Project, plainEnvironment, VERSIONS } from "../support/project.mjs";

// For a wider search: SEED=7 CASES=200 npm run test:e2e -- command-line
const SEED = Number(process.env.SEED ?? 1);
const CASES = Number(process.env.CASES ?? 20);

const config = (options, rest) => ({
  compilerOptions: { ...OPTIONS, lib: ["es2015"], rootDir: "src", outDir: "dist", ...options },
  include: ["src"],
  ...rest,
});

/** The twin is what the lowering writes, so the scripts that come out are the same too. */
function sources(isTwin) {
  const gate = `export const gate = Perm.none${isTwin ? "?.[Symbol.bool]()" : ""} ? "ALLOWED" : "denied";`;
  const perm =
    'import { Flags } from "ts-dunder";\nexport const Perm = Flags.define(["Read", "Write"]);';
  const both = `export const both = Perm.Read${isTwin ? "[Symbol.or](Perm.Write)" : " | Perm.Write"};`;
  const plain = `${perm}\n${gate}\n${both}\n`;
  return {
    "tsconfig.json": { files: [], references: [{ path: "app" }, { path: "./lib/tsconfig.json" }] },
    "lib/tsconfig.json": config({ composite: true }),
    "lib/src/perm.ts": plain,
    "app/tsconfig.json": config({}, { references: [{ path: "../lib" }] }),
    "app/src/main.ts": `${plain}export { both as shared } from "../../lib/src/perm.js";\n`,
    "solo/tsconfig.json": config(),
    "solo/tsconfig.build.json": {
      extends: "./tsconfig.json",
      compilerOptions: { outDir: "built", declaration: true },
    },
    "solo/src/main.ts": plain,
    "solo/src/extra.js": "export const extra = 1;\n",
    "wrong type/tsconfig.json": config({ composite: true }),
    "wrong type/src/main.ts": `${plain}export const wrong: string = 1;\n`,
    "wrong type/src/other.ts": "export const other: number = [];\n",
    "downstream/tsconfig.json": config({}, { references: [{ path: "../wrong type" }] }),
    "downstream/src/main.ts": plain,
    "comma/tsconfig.json": JSON.stringify(config(), null, 2).replace(
      '"strict": true,',
      '"strict": true',
    ),
    "comma/src/main.ts": plain,
    "conflict/tsconfig.json": config({ sourceMap: true, inlineSourceMap: true, unheardOf: true }),
    "conflict/src/main.ts": plain,
    "cycle/tsconfig.json": config({ composite: true }, { references: [{ path: "." }] }),
    "cycle/src/main.ts": plain,
    "empty/tsconfig.json": config(),
    "flags.txt": "--removeComments --declaration --emitBOM",
  };
}

const FOLDERS = [".", "app", "solo", "solo/src", "wrong type", ".."];
const PROJECTS = [
  ...[
    "solo",
    "solo/",
    "solo/tsconfig.json",
    "solo/tsconfig.build.json",
    "app",
    "lib",
    ".",
    "wrong type",
  ],
  ...["downstream", "comma", "conflict", "empty", "missing", "solo/src"],
];

/** Written relative to the working directory, or in full. */
const path = (...names) => fc.record({ path: fc.constantFrom(...names), isFull: fc.boolean() });
const flags = (...choices) =>
  fc.array(
    fc.oneof(
      ...choices.map((each) => (typeof each === "string" ? fc.constant(each.split(" ")) : each)),
    ),
    { maxLength: 3 },
  );
const SHARED = [
  ...[
    "--noEmit",
    "--declaration",
    "--sourceMap",
    "-i",
    "--incremental",
    "--pretty",
    "--pretty false",
  ],
  ...["--listEmittedFiles", "--emitDeclarationOnly --declaration", "--noEmit false"],
];
const COMPILER_FLAGS = flags(
  ...SHARED,
  ...["-d", "--noEmitOnError", "-t es2020", "--allowJs", "--outDir null", "--STRICT false"],
  fc.tuple(fc.constantFrom("--outDir", "-outdir"), path("out", "solo/out")),
  fc.tuple(fc.constant("-d"), fc.constant("--declarationDir"), path("types")),
  fc.tuple(fc.constant("-i"), fc.constant("--tsBuildInfoFile"), path("cache/info.json")),
  fc.constantFrom(
    ["--showConfig"],
    ["-v"],
    ["--listFilesOnly"],
    ["--nonsense"],
    ["--outDir"],
    ["--version", "false"],
    ["-b"],
  ),
  fc.tuple(path("flags.txt").map((each) => ({ ...each, prefix: "@" }))),
);
const SOLUTION_FLAGS = flags(
  ...SHARED,
  ...["-v", "--verbose", "-f", "--force", "--stopBuildOnErrors", "-v false"],
  fc.constantFrom(
    ["-d"],
    ["--dry"],
    ["--clean"],
    ["--outDir", "out"],
    ["--nonsense"],
    ["--clean", "--force"],
    ["--version"],
  ),
);
const FILE_OPTIONS = [
  "--target",
  "es2022",
  "--lib",
  "es2015",
  "--module",
  "node16",
  "--skipLibCheck",
];

const commandLine = fc.record({
  folder: fc.constantFrom(...FOLDERS),
  args: fc.oneof(
    {
      weight: 5,
      arbitrary: fc.tuple(
        COMPILER_FLAGS,
        fc.constantFrom("-p", "--project", "-P", "-project"),
        path(...PROJECTS),
        COMPILER_FLAGS,
      ),
    },
    {
      weight: 5,
      arbitrary: fc.tuple(
        fc.constantFrom("-b", "--build", "-B", "-build"),
        SOLUTION_FLAGS,
        fc.array(path(...PROJECTS, "cycle"), { maxLength: 2 }),
        SOLUTION_FLAGS,
      ),
    },
    { weight: 1, arbitrary: fc.tuple(COMPILER_FLAGS) },
    {
      weight: 1,
      arbitrary: fc.tuple(
        path("solo/src/main.ts"),
        fc.constant(FILE_OPTIONS),
        fc.constantFrom([], ["--ignoreConfig"]),
        COMPILER_FLAGS,
      ),
    },
  ),
});

/** The faults that were first seen, and their nearest relatives. */
const KNOWN = [
  [".", "-p solo"],
  ["app", "-p ../solo --outDir out"],
  [".", "-b -v"],
  ["solo/src", "-p ../../comma"],
  ["..", "-b work/downstream --stopBuildOnErrors"],
  [".", "-p app"],
  ["app", "-b --noEmit"],
].map(([folder, line]) => ({ folder, args: line.split(" ") }));

function spelled(args, root, folder) {
  return args.flat(Number.POSITIVE_INFINITY).map((each) => {
    if (typeof each === "string") return each;
    const full = join(root, each.path);
    return (each.prefix ?? "") + (each.isFull ? full : relative(join(root, folder), full) || ".");
  });
}

async function outcome(project, script, leading, { folder, args }, files) {
  project.remove("outer");
  project.write(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`outer/work/${name}`, text])),
  );
  const before = project.readAll("outer");
  const root = project.path("outer/work");
  const { status, output } = await new Promise((resolve) =>
    execFile(
      process.execPath,
      [script, ...leading, ...spelled(args, root, folder)],
      { cwd: join(root, folder), env: plainEnvironment() },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, output: stdout + stderr }),
    ),
  );
  const written = Object.entries(project.readAll("outer")).filter(
    ([name, text]) => text !== before[name],
  );
  return {
    status,
    // Progress reports begin with the time, and say why tsc finds a project out of date.
    output: output
      .replaceAll(project.directory, "")
      .replace(/^\S*\d+:\d\d:\d\d [AP]M.*\r?\n(?: {4}\* .*\r?\n)*\r?\n/gm, "")
      .split("\n")
      .filter(Boolean),
    // A map leads to the twin's own text, so only its presence is compared.
    written: written.map(([name, text]) =>
      /\.(js|ts)$/.test(name) ? `${name}: ${text.replace(/base64,.*/, "")}` : name,
    ),
  };
}

describe.each(VERSIONS)("TypeScript %s", (version) => {
  const links = { "ts-dunder": inject("packed") };
  const [ours, twin] = [new Project({}, { version, links }), new Project({}, { version, links })];
  const cases = [...KNOWN, ...fc.sample(commandLine, { seed: SEED, numRuns: CASES })];

  test.each(
    cases.map((each) => [each.folder, spelled(each.args, "/work", each.folder).join(" "), each]),
  )("in %s: %s", async (_folder, _line, each) => {
    const [found, expected] = await Promise.all([
      outcome(
        ours,
        ours.path("node_modules/ts-dunder/dist/cjs/transformer/hosts/cli/main.js"),
        ["build"],
        each,
        sources(false),
      ),
      outcome(twin, twin.path("node_modules/typescript/bin/tsc"), [], each, sources(true)),
    ]);
    expect(found).toEqual(expected);
  });
});
