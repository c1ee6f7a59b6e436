import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, inject, test } from "vitest";
import { blocksOf } from "../support/docs.mjs";
import { Project, ROOT, succeed } from "../support/project.mjs";
import { repository } from "./installing.mjs";
import { PackedProject } from "./packed-project.mjs";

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

test("a minified bundle of Flags alone works, and is under 6 kB gzipped; a bare import keeps the symbols", () => {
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
  expect(gzipSync(project.read("dist/flags.js")).length).toBeLessThan(6000);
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
