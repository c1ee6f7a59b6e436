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
import { tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// The cache is on, as it is for users. A row about a first build empties it.
delete process.env.TS_DUNDER_CACHE;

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

/** Removes the cache and the outputs, so that the next build is a first one. */
export function clean(directory) {
  for (const name of ["node_modules/.cache", "dist"])
    rmSync(join(directory, name), { recursive: true, force: true });
  return directory;
}

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('maxRSS',process.resourceUsage().maxRSS))";

/** Runs Node to its end, and gives the time, the peak memory and the output. */
function spawnNode(directory, args, { env, mayFail = false } = {}) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_MEMORY, ...args],
    { cwd: directory, encoding: "utf8", env: { ...process.env, ...env } },
  );
  if (status !== 0 && !mayFail) throw new Error(`${args.join(" ")} failed:\n${stdout}${stderr}`);
  return {
    time: performance.now() - start,
    memory: Number(/maxRSS (\d+)/.exec(stderr)?.[1]) / 1024,
    stdout,
  };
}

export const runNode = (directory, ...args) => spawnNode(directory, args);

// `ts-dunder build` gives itself these settings, so the compiler that it is compared with gets them too.
const V8_FLAGS =
  Number.parseInt(process.versions.v8, 10) < 13
    ? ["--max-inlined-bytecode-size-cumulative=100"]
    : [];
const GO_SETTINGS = { GOGC: "400", GOMEMLIMIT: String(Math.floor(totalmem() / 2)) };

/** Runs `ts-dunder build`, or the `tsc` that it is compared with, under the same settings. */
export const runBuild = (directory, args, options) =>
  spawnNode(directory, [...V8_FLAGS, ...args], { env: GO_SETTINGS, ...options });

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
