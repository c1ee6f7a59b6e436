// A large first build on TypeScript 7 is checked and emitted by a second compiler, which must change no result.
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, Project, succeed, tsconfig } from "../support/project.mjs";

const PADDING = `// ${"padding ".repeat(60_000)}\n`;
const FILES = {
  "src/perm.ts": `import { Flags } from "ts-dunder"; export const Perm = Flags.define(["Read", "Write"]);
    export const held = Perm.Read;`,
  "src/large.ts": `import { held, Perm } from "./perm";
    export const both = held | Perm.Write;\n${PADDING}`,
  "src/main.ts": `import { both } from "./large"; import { Perm } from "./perm";
    declare const console: { log(...values: unknown[]): void };
    console.log(String(~both), both & Perm.Write ? "allowed" : "denied");`,
};

/** Says what machine this is, notes each reply of the thread, and does `inThread` there first. */
const preload = (cores, inThread) => `const os = require("node:os"), fs = require("node:fs");
  Object.assign(os, { availableParallelism: () => ${cores}, totalmem: () => 2 ** 33 });
  process.constrainedMemory = () => 0;
  const { isMainThread, workerData } = require("node:worker_threads");
  if (isMainThread) {
    // The first compiler waits for no thread that has yet to start.
    const threads = require("node:worker_threads"), { Worker } = threads;
    threads.Worker = class extends Worker {
      constructor(path, options) {
        super(path, options);
        Atomics.wait(options.workerData.progress, 0, -1, 5000);
      }
    };
  } else {
    const { port } = workerData, { postMessage } = port;
    port.postMessage = (reply) => { fs.writeFileSync("replied", String(reply.offer)); postMessage.call(port, reply); };
    ${inThread}
  }`;

function build({ cores, files = {}, options = {}, inThread = "" }) {
  const config = tsconfig({ declaration: true, declarationMap: true, sourceMap: true, ...options });
  const project = new Project(
    { ...FILES, ...files, "tsconfig.json": config, "preload.cjs": preload(cores, inThread) },
    { version: "7.1" },
  );
  const { status, output } = project.node("--require", "./preload.cjs", COMMAND, "build");
  const written = existsSync(project.path("dist")) ? project.readAll("dist") : {};
  const reply = existsSync(project.path("replied")) ? Number(project.read("replied")) : undefined;
  return { project, reply, result: { status, output, written } };
}

const MISTAKES = {
  "src/bad.ts": `import { held, Perm } from "./perm";
    export const text: string = held | Perm.Write, product = held * 2;`,
};

test.each([
  ["a right program", {}, 0],
  ["type errors", { files: MISTAKES }, 2],
  ["a syntax error", { files: { "src/bad.ts": "export const = ;" } }, 2],
  ["noEmitOnError", { files: MISTAKES, options: { noEmitOnError: true } }, 1],
  [
    "an error in declarations, with noEmit",
    {
      files: { "src/bad.ts": "export const made = class { private hidden = 1; };" },
      options: { noEmit: true },
    },
    2,
  ],
])("two compilers give what one does for %s", (_, setup, status) => {
  const [one, two] = [1, 2].map((cores) => build({ ...setup, cores }));
  expect([one.reply, two.reply, one.result.status]).toEqual([undefined, 1, status]);
  expect(two.result).toEqual(one.result);
});

test("a program that verification corrects is checked again", () => {
  const files = {
    // Comparisons are not guessed at first, and neither is what follows from them.
    "src/main.ts": `import { array } from "ts-dunder/array"; import "./large";
      declare const console: { log(...values: unknown[]): void };
      const mask = array([1, 5]) > 2;
      console.log(String((~mask).sum()));`,
  };
  const [one, two] = [1, 2].map((cores) => build({ files, cores }));
  expect(two.reply).toBeGreaterThan(1);
  expect(two.result).toEqual(one.result);
  expect(succeed(two.project.node("dist/main.js"))).toBe("1");
});

test.each([
  ["throws", 'port.postMessage = () => { throw new Error("broken"); };'],
  ["exits", "port.postMessage = () => process.exit(3);"],
  [
    "reads a file that was saved after the first compiler read it",
    `fs.appendFileSync("src/perm.ts", "export const unverified = held & Perm.Write ? 1 : 0;");`,
  ],
  [
    "resolves an import to a file that is new",
    `fs.writeFileSync("src/near.ts", "export const which = 'new';");`,
  ],
])("if the second compiler %s, the first does the work", (_, inThread) => {
  const files = {
    "src/near/index.ts": "export const which = 'old';",
    "src/user.ts": 'export { which } from "./near";',
  };
  const { project, result } = build({ files, cores: 2, inThread });
  expect(result).toEqual(build({ files, cores: 1 }).result);
  expect(succeed(project.node("dist/main.js"))).toBe("0 allowed");
});
