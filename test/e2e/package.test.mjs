import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, inject, test } from "vitest";
import { blocksOf, promisedOutput } from "../support/docs.mjs";
import { FIXTURE, FIXTURE_OUTPUT } from "../support/fixture.mjs";
import { Project, ROOT, succeed, tsconfig } from "../support/project.mjs";
import { NODES, PackedProject } from "./packed-project.mjs";

const emptyFolder = (files) => new Project(files, { links: {}, version: null });
const install = (project, ...packages) =>
  succeed(project.exec("npm", ["install", "--prefer-offline", "--no-audit", ...packages]));

/** A repository with the working tree's files, as someone would clone it. */
function repository() {
  const copy = emptyFolder();
  const names = execFileSync(
    "git",
    ["ls-files", "-z", "--cached", "--others", "--exclude-standard"],
    {
      cwd: ROOT,
      encoding: "utf8",
    },
  ).split("\0");
  for (const name of names)
    if (name && existsSync(join(ROOT, name)))
      cpSync(join(ROOT, name), copy.path("ts-dunder", name));
  succeed(
    copy.exec("sh", [
      "-c",
      "cd ts-dunder && git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test",
    ]),
  );
  return copy;
}

test.each([
  ["a tarball", "typescript@5.9", "ts-patch@3", "20", () => inject("tarball")],
  ["a tarball", "typescript@6.0", "ts-patch@4", "lts", () => inject("tarball")],
  [
    "a git URL",
    "typescript@5.9",
    "ts-patch@3",
    "20",
    () => `git+${pathToFileURL(repository().path("ts-dunder"))}`,
  ],
])(
  "installed from %s with %s and %s, on Node %s, it builds ES modules and CommonJS",
  (_, typescript, patch, node, source) => {
    const project = emptyFolder({
      ...FIXTURE,
      "tsconfig.json": tsconfig({ sourceMap: true, skipLibCheck: false }),
    });
    install(project, source(), typescript, patch);
    for (const type of ["module", "commonjs"]) {
      project.write({ "package.json": { type } });
      succeed(project.exec(NODES[node], ["node_modules/ts-patch/bin/tspc.js"]));
      expect(succeed(project.exec(NODES[node], ["--enable-source-maps", "dist/main.js"]))).toBe(
        FIXTURE_OUTPUT,
      );
    }
  },
);

test("ts-patch with a TypeScript that is too old reports it, and emits nothing", () => {
  const project = emptyFolder({ ...FIXTURE, "tsconfig.json": tsconfig() });
  install(project, "--legacy-peer-deps", inject("tarball"), "typescript@5.5", "ts-patch@3");
  expect(project.node("node_modules/ts-patch/bin/tspc.js")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/TS77021.*TypeScript 5\.5.*Install typescript@5\.9/),
  });
  expect(existsSync(project.path("dist"))).toBe(false);
});

test("the README's first screen works in an empty folder", () => {
  const blocks = blocksOf("README.md").filter(({ heading }) => heading === "Start");
  const program = blocksOf("README.md").find(({ language }) => language === "ts").code;
  const clone = repository();
  clone.write({ "app/main.ts": program });
  const script = blocks.map(({ code }) => code).join("");
  const printed = succeed(clone.exec("sh", ["-ec", `cd app\n${script}`]));
  const expected = promisedOutput(program).join("\n");
  expect(printed.split(expected)).toHaveLength(3);
  expect(JSON.parse(clone.read("app/node_modules/typescript/package.json")).version).not.toMatch(
    /^[56]\./,
  );
});

test("in a fresh clone, npm start needs no other step", () => {
  expect(succeed(repository().exec("sh", ["-c", "cd ts-dunder && npm start"]))).toContain(
    "BitwiseNumber(-6)",
  );
});

test("publint and are-the-types-wrong pass", () => {
  const project = new Project();
  succeed(
    project.exec(join(ROOT, "node_modules/.bin/publint"), ["run", inject("tarball"), "--strict"]),
  );
  expect(
    succeed(project.exec(join(ROOT, "node_modules/.bin/attw"), [inject("tarball")])),
  ).toContain("No problems found");
});

test("the package holds no playground, and its runtime imports nothing from outside", () => {
  const packed = inject("packed");
  const names = readdirSync(packed, { recursive: true });
  expect(names.filter((name) => /playground|examples|codemirror/.test(name))).toEqual([]);
  expect(
    Object.keys(JSON.parse(readFileSync(join(packed, "package.json"))).dependencies).filter(
      (name) => /codemirror|playwright/.test(name),
    ),
  ).toEqual([]);
  const runtime = names.filter((name) => /^dist\/esm\/.*\.js$/.test(name));
  const imports = runtime.flatMap((name) =>
    Array.from(
      readFileSync(join(packed, name), "utf8").matchAll(/^(?:import|export) .*"(.*)";$/gm),
      (match) => match[1],
    ),
  );
  expect(imports.length).toBeGreaterThan(20);
  expect(
    imports.filter(
      (specifier) => !specifier.startsWith(".") && !specifier.startsWith("ts-dunder."),
    ),
  ).toEqual([]);
});

test("a minified bundle of Flags alone works, and is under 4 kB gzipped; a bare import keeps the symbols", () => {
  const project = new PackedProject("", {
    "flags.js":
      'import { Flags } from "ts-dunder"; console.log(String(Flags.define(["A", "B"]).A[Symbol.invert]()));',
    "bare.js": 'import "ts-dunder"; console.log(typeof Symbol.or);',
  });
  buildSync({
    absWorkingDir: project.directory,
    entryPoints: ["flags.js", "bare.js"],
    bundle: true,
    minify: true,
    format: "esm",
    outdir: "dist",
  });
  expect([succeed(project.node("dist/flags.js")), succeed(project.node("dist/bare.js"))]).toEqual([
    "B",
    "symbol",
  ]);
  expect(gzipSync(project.read("dist/flags.js")).length).toBeLessThan(4000);
});

test("a published library serves consumers with and without the transformer", () => {
  const { code } = blocksOf("docs/authoring.md").find(({ fileName }) => fileName === "mask.ts");
  const manifest = { name: "masks", type: "module", exports: "./dist/mask.js" };
  const library = new PackedProject("", { "package.json": manifest, "src/mask.ts": code });
  succeed(library.shell("ts-dunder build --declaration"));
  for (const [command, expression] of [
    ["ts-dunder build", "a | b"],
    ["node node_modules/typescript/bin/tsc", "a.or(b)"],
  ]) {
    const consumer = new PackedProject(
      "",
      {
        "src/main.ts": `import { Mask } from "masks"; const a = new Mask(1), b = new Mask(2); console.log(String(${expression}));`,
      },
      { version: "7.1" },
    );
    for (const name of ["package.json", "dist"])
      cpSync(library.path(name), consumer.path("node_modules/masks", name), { recursive: true });
    succeed(consumer.shell(`${command} --skipLibCheck false`));
    expect(succeed(consumer.node("dist/main.js"))).toBe("Mask(3)");
  }
});
