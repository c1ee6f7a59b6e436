import {
  COMMAND,
  clean,
  expectSame,
  makeProject,
  paired,
  report,
  runBuild,
  runNode,
  TSPC,
  tscOf,
} from "./measure.mjs";

const withTspc = (directory) => runNode(clean(directory), TSPC);
const withCommand = (directory) => runBuild(clean(directory), [COMMAND, "build"]);
const withTsc = (typescript) => (directory) => runBuild(clean(directory), [tscOf(typescript)]);

async function againstTwin(options, ours, theirs, rounds = 3) {
  const operators = makeProject(options);
  const methods = makeProject({ ...options, style: "methods" });
  const results = await paired(
    () => ours(operators),
    () => theirs(methods),
    { rounds, warmUps: 0 },
  );
  expectSame(
    "the twins' output",
    runNode(operators, "dist/main.js").stdout,
    runNode(methods, "dist/main.js").stdout,
  );
  return results;
}

const all = await againstTwin({}, withTspc, withTspc);
report("`tspc`, 300 modules that all use operators, against the twin", all("time"), 2.5);
report("the same, peak memory", all("memory"), 2, "MB");
report(
  "`tspc`, every tenth module, against the twin",
  (await againstTwin({ every: 10 }, withTspc, withTspc))(),
  2,
);
report(
  "`build` on 5.9, against `tsc` 5.9 on the twin",
  (await againstTwin({}, withCommand, withTsc("typescript")))(),
  2.7,
);
report(
  "`build` on 7, against `tsc` 7 on the twin",
  (await againstTwin({ typescript: "typescript-7" }, withCommand, withTsc("typescript-7"), 7))(),
  8,
);

const [large, small] = [makeProject({ modules: 1500 }), makeProject()];
const scaled = await paired(
  () => withTspc(large),
  () => withTspc(small),
  { rounds: 3, warmUps: 0 },
);
report("`tspc`, 1,500 modules against 300", scaled(), 7);
