import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { win32 } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { GATED, gateFrom } from "../../support/fixture.mjs";
import { Project, tsconfig } from "../../support/project.mjs";

const require = createRequire(import.meta.url);
const {
  FileNames,
  normalizePath,
  shownPath,
  systemPath,
} = require("../../../dist/cjs/transformer/util/paths.js");
const { pathOfId } = require("../../../dist/cjs/transformer/project/host-imports.js");
const { Workspace } = require("../../../dist/cjs/transformer/project/workspace.js");

describe.each(["5.9", "7.1"])("on TypeScript %s", (version) => {
  function open(project, options) {
    const workspace = new Workspace({ directory: project.directory, ...options });
    onTestFinished(() => workspace.close());
    return {
      workspace,
      lowered: (name) => workspace.module(project.path(name)).file?.lowered?.text,
    };
  }
  const project = (files) =>
    new Project({ "tsconfig.json": tsconfig(), ...GATED, ...files }, { version });

  test("a file's answer does not depend on which files were asked for before it", () => {
    const files = project({
      "src/box.ts": "export class Box {}\nexport const test = (box: Box) => (box ? 1 : 0);",
      "test/adds.ts":
        'import "./helper.js"; declare module "../src/box.js" { interface Box { [Symbol.bool](): boolean } }',
      "test/helper.ts": 'import { Box } from "../src/box.js"; export const test = !new Box();',
      "test/plain.ts": 'import { Box } from "../src/box.js"; export const test = !new Box();',
    });
    const names = ["src/box.ts", "src/gate.ts", "test/adds.ts", "test/plain.ts"];
    const [forward, backward] = [names, names.toReversed()].map((order) => {
      const { lowered } = open(files);
      const answers = Object.fromEntries(order.map((name) => [name, lowered(name)]));
      return { ...answers, helper: lowered("test/helper.ts") };
    });
    expect(backward).toEqual(forward);
    const isTested = expect.stringContaining("[Symbol.bool]()");
    expect(forward).toMatchObject({
      "src/box.ts": undefined,
      "src/gate.ts": isTested,
      "test/plain.ts": undefined,
      helper: isTested,
    });
  });

  test("unsaved buffers and virtual files stand over the disk, until they are taken back", () => {
    const files = project();
    const { workspace, lowered } = open(files);
    const set = (name, text) => {
      workspace.sources.set(files.path(name), text);
      workspace.invalidate();
    };
    expect(lowered("src/gate.ts")).toContain("Symbol.bool");
    for (const none of [0, 1]) {
      set("src/perm.ts", `export const Perm = { none: ${none} };`);
      expect(lowered("src/gate.ts")).toBeUndefined();
    }
    set("src/perm.ts", undefined);
    set("src/virtual.ts", gateFrom("./perm.js"));
    expect([lowered("src/gate.ts"), lowered("src/virtual.ts")]).toEqual(
      Array(2).fill(expect.stringContaining("Symbol.bool")),
    );
    expect(workspace.dependenciesOf(files.path("src/virtual.ts"))).toContain(
      files.path("src/perm.ts"),
    );
  });

  test("a name with backslashes, or in another case where that is the same file, finds the project's own file", () => {
    const files = project();
    symlinkSync("src", files.path("SRC"));
    const { workspace } = open(files, { ignoresCase: true });
    for (const spelling of [
      files.path("SRC/Gate.ts"),
      files.path("src/gate.ts").replaceAll("/", "\\"),
    ])
      expect(workspace.module(spelling)).toMatchObject({
        fileName: files.path("src/gate.ts"),
        file: { lowered: {} },
      });
    expect(() =>
      open(files, { ignoresCase: false }).workspace.module(files.path("src/Gate.ts")),
    ).toThrow("TS77022");
  });
});

describe("paths as Windows writes them", () => {
  test.each([
    ["C:\\work\\app\\a.ts", "C:/work/app/a.ts"],
    ["\\\\?\\C:\\work\\a.ts", "C:/work/a.ts"],
    ["\\\\server\\share\\a.ts", "//server/share/a.ts"],
    ["\\\\?\\UNC\\server\\share\\a.ts", "//server/share/a.ts"],
  ])("%s is %s to the compiler, and goes back to Node with backslashes", (path, fileName) => {
    expect(normalizePath(pathOfId(`${path}?inline#top`))).toBe(fileName);
    expect(systemPath(fileName, win32)).toBe(fileName.replaceAll("/", "\\"));
  });

  test("a drive letter or a folder in another case is the same file", () => {
    expect(new FileNames(["C:/Work/a.ts"], true).find("c:\\work\\A.ts")).toBe("C:/Work/a.ts");
  });

  test("messages show forward slashes", () => {
    expect(shownPath(win32.resolve("src\\a.ts"), win32)).toBe("src/a.ts");
  });
});
