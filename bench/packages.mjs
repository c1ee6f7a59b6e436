// Other people's sources, each file with a tagged type in view, so that every site must be asked about.

import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { COMMAND, editFile, expectSame, folder, paired, ROOT, report, tscOf } from "./measure.mjs";

const OPTIONS = {
  target: "es2020",
  lib: ["esnext", "dom"],
  module: "preserve",
  strict: true,
  skipLibCheck: true,
  types: [],
  declaration: true,
  sourceMap: true,
  rootDir: "src",
  outDir: "dist",
};

function sourcesOf(name, typescript) {
  const directory = folder(typescript);
  const sources = join(directory, "src");
  cpSync(join(ROOT, "test/e2e/toolchains/node_modules", name, "src"), sources, {
    recursive: true,
    filter: (path) => !/\.(json|js|flow)$|\/(tests|benchmarks)$/.test(path),
  });
  for (const file of readdirSync(sources, { recursive: true }).filter((each) =>
    /(?<!\.d)\.ts$/.test(each),
  ))
    editFile(join(sources, file), (text) => `${text}\nimport type {} from "ts-dunder";\n`);
  writeFileSync(join(directory, "tsconfig.json"), JSON.stringify({ compilerOptions: OPTIONS }));
  return directory;
}

/** Of the whole machine, since no account of a process counts a child that it does not wait for. */
const busyTime = () => cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0);

function cpuTime(cwd, ...args) {
  const before = busyTime();
  const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  return { time: busyTime() - before, errors: stdout.split("error TS").length - 1 };
}

for (const [version, typescript, limit] of [
  ["5.9", "typescript", 1.2],
  ["7", "typescript-7", 2.5],
]) {
  for (const name of ["rxjs", "zod", "immer"]) {
    const directory = sourcesOf(name, typescript);
    const results = await paired(
      () => cpuTime(directory, COMMAND, "build"),
      () => cpuTime(directory, tscOf(typescript)),
      // The clock ticks in hundredths of a second, which is much of a build on 7.
      { rounds: version === "7" ? 11 : 5, warmUps: 0 },
    );
    expectSame("the number of errors", results("errors").ours, results("errors").theirs);
    report(
      `a first \`build\` of ${name} on ${version}, CPU time, against \`tsc\``,
      results(),
      limit,
    );
  }
}
