import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { LspClient } from "../test/support/lsp-client.mjs";
import { TsServer } from "../test/support/tsserver.mjs";
import {
  COMMAND,
  clean,
  expectSame,
  makeProject,
  median,
  paired,
  ROOT,
  report,
  tscOf,
} from "./measure.mjs";

// At module 150, stock tsserver overflows its stack on the chain of inferred exports.
const FILE = "src/m40.ts";

// Two servers that do the same work can differ by a fifth for as long as they run, so several pairs are timed.
const SESSIONS = 3;

const REQUESTS = ["diagnostics", "member completions", "name completions"];

const tsserver = (directory) =>
  new TsServer(join(ROOT, "node_modules/typescript/lib/tsserver.js"), directory);
const lsp = (directory) => new LspClient([COMMAND, "lsp"], directory);
const stockLsp = (directory) =>
  new LspClient([tscOf("typescript-7"), "--lsp", "--stdio"], directory);

async function openEditor(server) {
  await server.open(FILE);
  await server.replace(
    FILE,
    "export const position",
    "const seen = [sum.x, wind];\nexport const position",
  );
  let edits = 0;
  const afterEdit = (ask) => async () => {
    const start = performance.now();
    await server.replace(
      FILE,
      /new Vec\(\d+,/.exec(server.text(FILE))[0],
      `new Vec(${100 + edits++},`,
    );
    await ask();
    return { time: performance.now() - start };
  };
  const completes = (place, name) => async () => {
    const entries = await server.completions(FILE, server.find(FILE, place), { imports: false });
    expectSame(
      `completing ${name}`,
      entries.some((entry) => entry.label === name),
      true,
    );
  };
  return {
    server,
    diagnostics: afterEdit(async () =>
      expectSame("the number of errors", (await server.diagnostics(FILE)).length, 0),
    ),
    "member completions": afterEdit(completes("[sum.^x", "y")),
    "name completions": afterEdit(completes("x, win^d", "drift")),
  };
}

const twin = makeProject({ style: "methods" });
const onSeven = makeProject({ typescript: "typescript-7" });

for (const [name, start, startTheirs, limit] of [
  [
    "the plugin against stock tsserver on the twin",
    () => tsserver(makeProject()),
    () => tsserver(twin),
    4,
  ],
  ["lsp against stock tsserver on the twin", () => lsp(onSeven), () => tsserver(twin), 5],
  ["lsp against stock tsc --lsp on the twin", () => lsp(onSeven), () => stockLsp(twin)],
]) {
  const sessions = new Map(REQUESTS.map((request) => [request, []]));
  for (let session = 0; session < SESSIONS; session++) {
    const [ours, theirs] =
      session % 2
        ? [await openEditor(startTheirs()), await openEditor(start())].reverse()
        : [await openEditor(start()), await openEditor(startTheirs())];
    for (const [request, results] of sessions)
      results.push((await paired(ours[request], theirs[request], { rounds: 41, warmUps: 20 }))());
    ours.server.close();
    theirs.server.close();
  }
  for (const [request, results] of sessions)
    report(
      `edit to ${request}, ${name}`,
      results.sort((a, b) => a.ratio - b.ratio)[SESSIONS >> 1],
      limit,
    );
}

const firstDiagnostics = (start) => async () => {
  const began = performance.now();
  const server = start();
  await server.open(FILE);
  expectSame("the number of errors", (await server.diagnostics(FILE)).length, 0);
  server.close();
  return { time: performance.now() - began };
};
report(
  "first diagnostics, lsp against stock tsserver on the twin",
  (
    await paired(
      firstDiagnostics(() => lsp(clean(onSeven))),
      firstDiagnostics(() => tsserver(twin)),
      { rounds: 3 },
    )
  )(),
  1.5,
);

/** Of a process and all below it, in megabytes. */
function memoryOf(ancestor) {
  const all = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const below = (id) =>
    all
      .filter(([, parent]) => parent === id)
      .reduce((sum, [child]) => sum + below(child), all.find(([each]) => each === id)[2]);
  return below(ancestor) / 1024;
}

const editor = await openEditor(lsp(onSeven));
const samples = [];
for (let edit = 0; edit < 250; edit++) {
  await editor[REQUESTS[edit % REQUESTS.length]]();
  samples.push(memoryOf(editor.server.child.pid));
}
editor.server.close();
const [early, late] = [median(samples.slice(25, 75)), median(samples.slice(200))];
report(
  "memory of lsp, 200 edits later",
  { ours: late, theirs: early, ratio: late / early },
  1.4,
  "MB",
);
