import { expectSame, makeProject, paired, report, runNode, TSPC, withEntry } from "./measure.mjs";

const build = (directory) => () => runNode(directory, TSPC);

async function againstTwin(options) {
  const [operators, methods] = [
    makeProject(options),
    makeProject({ ...options, style: "methods" }),
  ];
  const results = await paired(build(operators), build(methods));
  expectSame(
    "the twins' output",
    runNode(operators, "dist/main.js").stdout,
    runNode(methods, "dist/main.js").stdout,
  );
  return results;
}

const all = await againstTwin({});
report("`tspc`, 300 modules that all use operators, against the twin", all("time"), 1.7);
report("the same, peak memory", all("memory"), 1.8, "MB");
report("`tspc`, every tenth module, against the twin", (await againstTwin({ every: 10 }))(), 1.3);

const plain = await paired(
  build(withEntry(makeProject({ style: "methods" }))),
  build(makeProject({ style: "methods" })),
);
report("`tspc`, nothing declares a protocol, against no plugin", plain(), 1.1);

const scaled = await paired(build(makeProject({ modules: 3000 })), build(makeProject()), {
  rounds: 3,
  warmUps: 0,
});
report("`tspc`, 3,000 modules against 300", scaled(), 11);
