// After an edit that turns a type two imports away from `number` to a tagged type and back, output equals a clean build's.
import { describe, expect, test } from "vitest";
import { DISTANT, DISTANT_EDITS } from "../support/fixture.mjs";
import { ENTRY, succeed, tsconfig } from "../support/project.mjs";
import { PATIENT, start } from "../support/running.mjs";
import { PackedProject } from "./packed-project.mjs";

const startIn = (project, line) => start(project, "sh", ["-c", line], project.environment);
const printed = (project) => project.shell("node dist/main.js").stdout.trim();

/** What a build with no history writes. It runs in the same folder, since some bundlers write paths. */
function cleanOutput(project, clean) {
  for (const path of ["dist", "node_modules/.cache", "tsconfig.tsbuildinfo"]) project.remove(path);
  succeed(project.shell(clean));
  return scripts(project);
}

function scripts(project) {
  return Object.entries(project.readAll("dist")).filter(([name]) => /\.(js|d\.ts)$/.test(name));
}

const ESBUILD_WATCH = (text) =>
  text
    .replace("{ build }", "{ context }")
    .replace("await build(", "await (await context(")
    .replace(/\);\n$/, ")).watch();\n");

test.each([
  ["The command", "5.9", "ts-dunder build --watch", "ts-dunder build"],
  ["The command", "6.0", "ts-dunder build -b --watch", "ts-dunder build"],
  ["The command", "7.1", "ts-dunder build --watch", "ts-dunder build"],
  [
    "The command",
    "7.1",
    "ts-dunder build -b --watch --declaration",
    "ts-dunder build --declaration",
  ],
  ["ts-patch", "5.9", "tspc --watch", "tspc"],
  ["ts-patch", "5.9", "tspc -b --watch", "tspc"],
  ["Vite", "7.1", "vite build --ssr src/main.ts --watch", "vite build --ssr src/main.ts"],
  ["Rollup", "5.9", "rollup --config --watch", "rollup --config"],
  ["Rolldown", "7.1", "rolldown --config --watch", "rolldown --config"],
  ["esbuild", "7.1", "node watch.js", "node build.js"],
  ["webpack", "5.9", "webpack --watch", "webpack"],
  ["Rspack", "7.1", "rspack build --watch", "rspack build"],
])("%s on TypeScript %s: %s", async (host, version, watch, clean) => {
  const project = new PackedProject(host, DISTANT, { version });
  if (host === "esbuild") project.write({ "watch.js": ESBUILD_WATCH(project.read("build.js")) });
  const expected = DISTANT_EDITS.map(([edit]) => cleanOutput(project.write(edit), clean));
  project.remove("dist");

  startIn(project, watch);
  await expect.poll(() => printed(project), PATIENT).toBe("3");
  for (const [index, [edit, output]] of DISTANT_EDITS.entries()) {
    // A watcher may still be setting itself up, or take a write in the same instant for its own.
    await new Promise((resolve) => setTimeout(resolve, 1200));
    project.write(edit);
    await expect.poll(() => printed(project), PATIENT).toBe(output);
    await expect.poll(() => scripts(project), PATIENT).toEqual(expected[index]);
  }
});

test.each([
  ["The command", "5.9", "ts-dunder build --incremental"],
  ["The command", "6.0", "ts-dunder build -b"],
  ["ts-patch", "5.9", "tspc --incremental"],
  ["webpack", "5.9", "webpack --cache-type filesystem"],
  ["Rspack", "5.9", "rspack build"],
])("%s on TypeScript %s, from a warm cache: %s", (host, version, command) => {
  const project = new PackedProject(host, DISTANT, { version });
  if (host === "Rspack")
    project.write({
      "rspack.config.js": project
        .read("rspack.config.js")
        .replace("mode:", 'cache: { type: "persistent" }, mode:'),
    });
  for (const [edit, output] of [[{}, "3"], ...DISTANT_EDITS]) {
    succeed(project.write(edit).shell(command));
    expect(printed(project)).toBe(output);
  }
});

describe.each([
  ["tspc", "5.9"],
  ["ts-dunder build", "5.9"],
  ["ts-dunder build", "7.1"],
])("%s on TypeScript %s", (command, version) => {
  test("-b lowers referenced projects, and those that use their declarations", () => {
    const { "src/main.ts": main, "src/consumer.ts": consumer, ...library } = DISTANT;
    const inLibrary = (files) =>
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`library/${name}`, text]));
    const fromLibrary = (text) => text.replace(/"\.\/(bit|middle)/, '"../library/dist/$1');
    const project = new PackedProject(
      "",
      {
        ...inLibrary({
          ...library,
          "tsconfig.json": tsconfig({ composite: true, declarationMap: true }),
          "src/own.ts":
            'import { Bit } from "./bit.js"; export const own = new Bit(1) | new Bit(2);',
        }),
        "tsconfig.json": tsconfig({}, { references: [{ path: "library" }] }),
        "src/main.ts": fromLibrary(main),
        "src/consumer.ts": fromLibrary(consumer),
      },
      { version },
    );
    for (const [edit, output] of [[{}, "3"], ...DISTANT_EDITS]) {
      succeed(project.write(inLibrary(edit)).shell(`${command} -b`));
      expect(printed(project)).toBe(output);
    }
    expect(project.read("library/dist/own.d.ts")).toContain("own: string");
    expect(JSON.parse(project.read("library/dist/own.d.ts.map")).sources).toEqual([
      "../src/own.ts",
    ]);
  });

  const FAULTY =
    'import { Bit } from "./bit.js"; const a = new Bit(1);\nexport const x = a | a, y = a | a, z: number = a | a, w = a | 1;\n';
  const ERRORS = /faulty\.ts\(2,36\): error TS2322[\s\S]*faulty\.ts\(2,61\): error TS77001/;

  test("errors keep their places when they are replayed from a cache", () => {
    const project = new PackedProject("", { ...DISTANT, "src/faulty.ts": FAULTY }, { version });
    for (let run = 0; run < 3; run++)
      expect(project.shell(`${command} --incremental`).stdout).toMatch(ERRORS);
  });

  test("--watch reports errors in a new file, keeps them across other edits, and drops them when mended", async () => {
    const project = new PackedProject("", DISTANT, { version });
    const watcher = startIn(project, `${command} --watch --declaration`);
    await watcher.until(/Found 0 errors/);
    project.write({ "src/faulty.ts": FAULTY });
    expect(await watcher.until(/Found 2 errors/)).toMatch(ERRORS);
    for (const comment of ["// one", "// two"]) {
      project.write({ "src/main.ts": DISTANT["src/main.ts"] + comment });
      expect(await watcher.until(/Found 2 errors/)).toMatch(ERRORS);
      expect(project.read("dist/main.js")).toContain(comment);
    }
    project.remove("src/faulty.ts");
    await watcher.until(/Found 0 errors/);
  });
});

describe("ts-patch", () => {
  const TAGGED = {
    ...DISTANT,
    ...DISTANT_EDITS[0][0],
    "src/mixed.ts":
      'import { Bit } from "./bit.js"; export const mixed = (x: Bit | string) => x + "";',
  };

  test("works with isolatedModules and verbatimModuleSyntax, and emits declarations alone", () => {
    const project = new PackedProject("", TAGGED);
    succeed(project.shell("tspc --isolatedModules --verbatimModuleSyntax"));
    expect(printed(project)).toBe("tagged");
    project.remove("dist");
    succeed(project.shell("tspc --declaration --declarationMap --emitDeclarationOnly"));
    expect(
      Object.keys(project.readAll("dist")).filter((name) => name.startsWith("consumer")),
    ).toEqual(["consumer.d.ts", "consumer.d.ts.map"]);
    expect(project.read("dist/consumer.d.ts")).toContain("=> string");
  });

  test.each([0, 1])("a second transformer at place %i sees the real types", (place) => {
    const second = `module.exports = (program, _, { ts }) => (context) => (file) => {
      const visit = (node) => ts.isArrowFunction(node) && file.fileName.endsWith("consumer.ts")
        ? (console.log(program.getTypeChecker().typeToString(program.getTypeChecker().getTypeAtLocation(node.body))), node)
        : ts.visitEachChild(node, visit, context);
      return visit(file);
    };`;
    const project = new PackedProject("", {
      ...TAGGED,
      "second.cjs": second,
      "tsconfig.json": tsconfig({
        plugins: [ENTRY].toSpliced(place, 0, { transform: "./second.cjs" }),
      }),
    });
    expect([succeed(project.shell("tspc")), printed(project)]).toEqual(["string", "tagged"]);
  });
});

test("Vitest reruns a test when a type that it never loads changes", async () => {
  const project = new PackedProject("Vitest", {
    ...DISTANT,
    "test/a.test.ts":
      'import { test } from "vitest"; import "../src/main.js"; test("runs", () => {});',
  });
  const watcher = startIn(project, "vitest --watch");
  await watcher.until(/^3$[\s\S]*Waiting for file changes/m);
  for (const [edit, output] of DISTANT_EDITS) {
    project.write(edit);
    await watcher.until(new RegExp(`^${output}$[\\s\\S]*Waiting for file changes`, "m"));
  }
});

async function viteServing(project) {
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(
    await startIn(project, "vite --host 127.0.0.1 --port 0").until(/127\.0\.0\.1:\d+/),
  );
  const listener = `const socket = new WebSocket("${url.replace("http", "ws")}", "vite-hmr"); socket.onmessage = ({ data }) => console.log(data);`;
  const messages = start(project, process.execPath, ["--experimental-websocket", "-e", listener]);
  await messages.until(/connected/);
  return { messages, served: async (name) => (await fetch(`${url}/src/${name}.ts`)).text() };
}

test.each(["5.9", "7.1"])(
  "Vite's development server on TypeScript %s hot-updates the consumer, and sends errors to the overlay",
  async (version) => {
    const accepting = {
      "src/consumer.ts": `${DISTANT["src/consumer.ts"]}\nimport.meta.hot?.accept();`,
    };
    const project = new PackedProject("Vite", { ...DISTANT, ...accepting }, { version });
    const { messages, served } = await viteServing(project);
    const consumer = () => served("consumer");
    expect(await consumer()).toContain("a | b");
    for (const [edit, output] of DISTANT_EDITS) {
      await new Promise((resolve) => setTimeout(resolve, 500));
      project.write(edit);
      await messages.until(/"type":"js-update".*"path":"\/src\/consumer\.ts"/);
      expect(await consumer()).toContain(output === "tagged" ? "a[Symbol.or](b)" : "a | b");
    }
    project.write({
      "src/consumer.ts": 'import { Bit } from "./bit.js"; export const bad = new Bit(1) | "x";',
    });
    await messages.until(/update|reload/);
    await consumer();
    await messages.until(/"type":"error".*TS77001/);
  },
);

test("Vite's development server leaves an importer alone when only its view of the protocol changes", async () => {
  const view = (text) => `${text}\nimport.meta.hot?.accept();`;
  const tagged = view(
    'import { Bit } from "./bit.js"; export const shown = new Bit(1) | new Bit(2);',
  );
  const project = new PackedProject("Vite", {
    "src/bit.ts": DISTANT["src/bit.ts"],
    "src/view.ts": tagged,
    "src/main.ts": 'import { shown } from "./view.js"; export const text = String(shown);',
  });
  const { messages, served } = await viteServing(project);
  for (const name of ["main", "view"]) await served(name);
  project.write({ "src/view.ts": view('export const shown = "plain";') });
  expect(await messages.until(/update|reload/)).not.toContain("reload");
  expect(await served("view")).toContain("plain");
});
