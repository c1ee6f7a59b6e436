import { join } from "node:path";
import { TsServer } from "../test/support/tsserver.mjs";
import { expectSame, makeProject, paired, ROOT, report, withEntry } from "./measure.mjs";

// At module 150, stock tsserver overflows its stack on the chain of inferred exports.
const FILE = "src/m40.ts";

async function openEditor(directory) {
  const server = new TsServer(join(ROOT, "node_modules/typescript/lib/tsserver.js"), directory);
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
    const { entries } = await server.request("completionInfo", server.at(FILE, place));
    expectSame(
      `completing ${name}`,
      entries.some((entry) => entry.name === name),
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

for (const [name, directory, limit] of [
  ["against stock tsserver on the twin", makeProject(), 2],
  ["where nothing declares a protocol", withEntry(makeProject({ style: "methods" })), 1.1],
]) {
  const [ours, theirs] = [
    await openEditor(directory),
    await openEditor(makeProject({ style: "methods" })),
  ];
  for (const request of ["diagnostics", "member completions", "name completions"]) {
    report(
      `edit to ${request}, ${name}`,
      (await paired(ours[request], theirs[request], { rounds: 61, warmUps: 20 }))(),
      limit,
    );
  }
  ours.server.close();
  theirs.server.close();
}
