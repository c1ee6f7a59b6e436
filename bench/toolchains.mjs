import { spawn } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  COMMAND,
  clean,
  editFile,
  expectSame,
  makeProject,
  median,
  paired,
  ROOT,
  report,
  runNode,
  TSPC,
  tscOf,
} from "./measure.mjs";

const twin = makeProject({ style: "methods" });
const onSeven = makeProject({ typescript: "typescript-7" });

const REPORT_HEAP =
  "data:text/javascript,process.on('SIGUSR2',()=>{gc();console.log('heap',process.memoryUsage().heapUsed)})";

class Watcher {
  constructor(directory, ...args) {
    // At module 150, stock tsc overflows its stack on the chain of inferred exports.
    this.path = join(directory, "src/m40.ts");
    this.edits = 0;
    this.output = "";
    this.child = spawn(
      process.execPath,
      ["--expose-gc", "--import", REPORT_HEAP, ...args, "--watch"],
      {
        cwd: directory,
        stdio: ["ignore", "pipe", "inherit"],
      },
    );
    this.child.stdout.on("data", (data) => {
      this.output += data;
      this.check?.();
    });
    process.on("exit", () => this.child.kill());
    this.child.on("exit", (code) => code && process.exit(code));
    this.ready = this.until(/Found 0 errors/);
  }

  until(pattern) {
    this.output = "";
    return new Promise((resolve, reject) => {
      this.check = () =>
        pattern.test(this.output)
          ? resolve(pattern.exec(this.output))
          : /error TS/.test(this.output) && reject(new Error(this.output));
    });
  }

  /** From the save to the end of the rebuild, with the watcher's own wait for further changes. */
  async edit(pause = 300) {
    await sleep(pause);
    const [done, start] = [this.until(/Found 0 errors/), performance.now()];
    editFile(this.path, (text) => text.replace(/new Vec\(\d+,/, `new Vec(${100 + this.edits++},`));
    await done;
    return { time: performance.now() - start };
  }

  /** The live heap, and the resident memory of TypeScript 7's process, which only Linux tells this easily. */
  async memory() {
    const reported = this.until(/heap (\d+)/);
    this.child.kill("SIGUSR2");
    const heap = Number((await reported)[1]);
    const { pid } = this.child;
    const children =
      process.platform === "linux"
        ? readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean)
        : [];
    return (
      children.reduce(
        (sum, child) =>
          sum +
          1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child}/status`, "utf8"))[1]),
        heap,
      ) /
      2 ** 20
    );
  }
}

const stock = new Watcher(twin, tscOf("typescript"));
await stock.ready;
for (const [name, directory, ...args] of [
  ["`tspc --watch`", makeProject(), TSPC],
  ["`build --watch` on 7", onSeven, COMMAND, "build"],
]) {
  const watcher = new Watcher(directory, ...args);
  await watcher.ready;
  const results = await paired(
    () => watcher.edit(),
    () => stock.edit(),
    { rounds: 15, warmUps: 5 },
  );
  report(`${name}, a one-line edit, against \`tsc --watch\` 5.9 on the twin`, results(), 2);
  const samples = [];
  for (let edit = 0; edit <= 200; edit++) {
    if (edit % 10 === 0) samples.push(await watcher.memory());
    await watcher.edit(20);
  }
  const [theirs, ours] = [median(samples.slice(0, 5)), median(samples.slice(-5))];
  report(
    "its memory at the end of 200 more edits, against the start",
    { ours, theirs, ratio: ours / theirs },
    1.3,
    "MB",
  );
  watcher.child.kill();
}
stock.child.kill();

/** The same program in tsover's spelling: a directive in each file, and methods that take both operands. */
function inTsover(directory) {
  const symbols = { add: "operatorPlus", sub: "operatorMinus", mul: "operatorStar" };
  for (const name of readdirSync(join(directory, "src")))
    editFile(join(directory, "src", name), (text) => `"use tsover";\n${text}`);
  editFile(join(directory, "src/vec.ts"), (text) =>
    text
      .replace(
        'import "ts-dunder";',
        Object.values(symbols)
          .map((name) => `(Symbol as any).${name} ??= Symbol("${name}");`)
          .join("\n"),
      )
      .replace(
        /\[Symbol\.(\w+)\]\((.*)/g,
        (_, name, rest) =>
          `[Symbol.${symbols[name]}](left: Vec, ${rest.replaceAll("this.", "left.")}`,
      ),
  );
  editFile(join(directory, "tsconfig.json"), (text) =>
    text.replace('"target"', '"lib": ["es2022", "dom", "tsover"], "target"'),
  );
  return directory;
}

function bundleWith(directory, plugin, options) {
  const script = `const { createRequire } = require("node:module"), from = createRequire(${JSON.stringify(join(ROOT, "bench/package.json"))});
    const loaded = ${plugin}, plugin = loaded.default ?? loaded;
    from("esbuild").build({ entryPoints: ["src/main.ts"], bundle: true, outfile: "bundle.js", plugins: [plugin()], ...${JSON.stringify(options)} });`;
  writeFileSync(join(directory, "build.cjs"), script);
  return () => runNode(clean(directory), "build.cjs");
}

const theirs = inTsover(makeProject({ modules: 30 }));
// tsover's output calls helpers that it expects to find in scope.
const helpers = {
  add: ["Plus", "+"],
  sub: ["Minus", "-"],
  mul: ["Star", "*"],
  mod: ["Percent", "%"],
};
const banner = Object.entries(helpers).map(
  ([name, [symbol, token]]) =>
    `const __tsover_${name} = (a, b) => a[Symbol.operator${symbol}]?.(a, b) ?? a ${token} b;`,
);
const withTsover = bundleWith(theirs, 'from("tsover/plugin/esbuild")', {
  banner: { js: banner.join("") },
});
for (const [version, typescript] of [
  ["5.9", "typescript"],
  ["7", "typescript-7"],
]) {
  const ours = makeProject({ modules: 30, typescript });
  const results = await paired(bundleWith(ours, 'require("ts-dunder/esbuild")', {}), withTsover, {
    rounds: 3,
    warmUps: 0,
  });
  expectSame(
    "the bundles' output",
    runNode(ours, "bundle.js").stdout,
    runNode(theirs, "bundle.js").stdout,
  );
  report(`an esbuild bundle of 30 modules on ${version}, against \`tsover\``, results(), 0.3);
}
