import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  COMMAND,
  clean,
  editFile,
  expectSame,
  makeProject,
  paired,
  ROOT,
  report,
  runBuild,
  runNode,
  tscOf,
} from "./measure.mjs";

const TSX = join(ROOT, "bench/node_modules/tsx/dist/cli.mjs");
const VITEST = join(ROOT, "node_modules/vitest/vitest.mjs");
const [onFive, onSeven] = [makeProject(), makeProject({ typescript: "typescript-7" })];
const twin = makeProject({ style: "methods" });

const run = (directory, file = "src/main.ts") => runNode(directory, COMMAND, "run", file);
expectSame("the twins' output", run(onSeven).stdout, runNode(twin, TSX, "src/main.ts").stdout);
report(
  "`run`, nothing changed, against `tsx` on the twin",
  (
    await paired(
      () => run(onSeven),
      () => runNode(twin, TSX, "src/main.ts"),
    )
  )(),
  1.6,
);

// Vitest would transform the runtime too, because here it is linked and not installed.
const AS_INSTALLED = "{ server: { deps: { external: [/dist.esm.runtime/] } } }";

function vitest(directory, plugins) {
  symlinkSync(
    join(ROOT, "node_modules/vitest"),
    join(directory, "node_modules/vitest"),
    "junction",
  );
  writeFileSync(
    join(directory, "vitest.config.mjs"),
    `${plugins && 'import dunder from "ts-dunder/vite";'} export default { plugins: [${plugins}], test: ${AS_INSTALLED} };`,
  );
  writeFileSync(
    join(directory, "one.test.ts"),
    'import { expect, test } from "vitest"; import { position } from "./src/m40"; test("x", () => expect(position.x).not.toBeNaN());',
  );
  return () => runNode(directory, VITEST, "run");
}
report(
  "Vitest, one test file, nothing changed, against the twin with no plugin",
  (await paired(vitest(onSeven, "dunder()"), vitest(twin, ""), { rounds: 11 }))(),
  1.6,
);

const incremental = [
  () => runBuild(onSeven, [COMMAND, "build", "--incremental"]),
  () => runBuild(twin, [tscOf("typescript-7"), "--incremental"]),
];
report(
  "`build --incremental` on 7, nothing changed, against `tsc` 7 on the twin",
  (await paired(...incremental))(),
  1.6,
);

let edits = 100;
const afterEdit = [onSeven, twin].map((directory, side) => () => {
  editFile(join(directory, "src/m40.ts"), (text) =>
    text.replace(/new Vec\(\d+,/, `new Vec(${edits++},`),
  );
  return incremental[side]();
});
report("the same after a one-line edit", (await paired(...afterEdit, { rounds: 7 }))(), 3.5);

report(
  "a full `build` on 5.9 with a warm cache, against `tsc` on the twin",
  (
    await paired(
      () => runBuild(onFive, [COMMAND, "build"]),
      () => runBuild(twin, [tscOf("typescript")]),
      { rounds: 3 },
    )
  )(),
  1.7,
);

for (const [version, typescript, large] of [
  ["5.9", "typescript", onFive],
  ["7", "typescript-7", onSeven],
]) {
  const firstRun = (directory) => () => run(clean(directory), "src/m3.ts");
  const results = await paired(firstRun(large), firstRun(makeProject({ modules: 4, typescript })), {
    rounds: 3,
    warmUps: 0,
  });
  report(
    `a first \`run\` of 4 modules among 300 on ${version}, against a project of those 4`,
    results(),
    2.5,
  );
}
