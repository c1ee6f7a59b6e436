// Every figure is a ratio of two things measured in turn, in one run.
import { execFileSync, spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Only the rows about the cache use it.
process.env.TS_DUNDER_CACHE = "0";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const TSPC = join(ROOT, "node_modules/ts-patch/bin/tspc.js");
export const COMMAND = join(ROOT, "dist/cjs/transformer/hosts/cli/main.js");
export const tscOf = (name) => join(ROOT, "node_modules", name, "bin/tsc");

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "ts-dunder-bench-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
let folders = 0;

/** A new folder in which ts-dunder and this TypeScript are installed. */
export function folder(typescript = "typescript") {
  const directory = join(scratch, String(folders++));
  mkdirSync(join(directory, "node_modules"), { recursive: true });
  writeFileSync(join(directory, "package.json"), "{}");
  symlinkSync(ROOT, join(directory, "node_modules/ts-dunder"), "junction");
  symlinkSync(
    join(ROOT, "node_modules", typescript),
    join(directory, "node_modules/typescript"),
    "junction",
  );
  return directory;
}

export function makeProject({ modules = 300, style = "operators", every = 1, typescript } = {}) {
  const directory = folder(typescript);
  execFileSync(
    process.execPath,
    [
      join(ROOT, "bench/make-project.mjs"),
      directory,
      "--modules",
      modules,
      "--style",
      style,
      "--every",
      every,
    ].map(String),
  );
  return directory;
}

export function editFile(path, change) {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

/** The hand-written twin with the plugin's entry: a project in which nothing declares a protocol. */
export function withEntry(directory) {
  const plugins = [
    { name: "ts-dunder/editor", transform: "ts-dunder/transformer", transformProgram: true },
  ];
  editFile(join(directory, "tsconfig.json"), (text) =>
    text.replace('"target"', `"plugins": ${JSON.stringify(plugins)}, "target"`),
  );
  return directory;
}

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('maxRSS',process.resourceUsage().maxRSS))";

/** Runs Node to its end, and gives the time, the peak memory and the output. */
export function runNode(directory, ...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_MEMORY, ...args],
    {
      cwd: directory,
      encoding: "utf8",
    },
  );
  if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stdout}${stderr}`);
  return {
    time: performance.now() - start,
    memory: Number(/maxRSS (\d+)/.exec(stderr)?.[1]) / 1024,
    stdout,
  };
}

export function timed(work) {
  const start = performance.now();
  const value = work();
  return { time: performance.now() - start, value };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Takes turns, swapping who goes first. Gives a function from a field to its medians and the median of its ratios. */
export async function paired(ours, theirs, { rounds = 5, warmUps = 1 } = {}) {
  const pairs = [];
  for (let round = 0; round < warmUps + rounds; round++) {
    const pair =
      round % 2 ? [await theirs(), await ours()].reverse() : [await ours(), await theirs()];
    if (round >= warmUps) pairs.push(pair);
  }
  return (field = "time") => ({
    ours: median(pairs.map(([a]) => a[field])),
    theirs: median(pairs.map(([, b]) => b[field])),
    ratio: median(pairs.map(([a, b]) => a[field] / b[field])),
  });
}

export function expectSame(what, a, b) {
  if (a !== b) throw new Error(`${what}: ${a} is not ${b}`);
}

export function report(measure, { ours, theirs, ratio }, limit, unit = "ms") {
  const round = (value) => Number(value.toPrecision(3));
  const missed = limit !== undefined && !(ratio <= limit);
  console.log(
    `| ${measure} | ${round(ours)} ${unit} | ${round(theirs)} ${unit} | ${ratio.toFixed(2)}× | ${limit === undefined ? "" : `${limit}×`}${missed ? " MISSED" : ""} |`,
  );
  if (missed) process.exitCode = 1;
}
