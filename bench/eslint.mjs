import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { clean, makeProject, paired, ROOT, report, runNode } from "./measure.mjs";

const TOOLS = join(ROOT, "test/e2e/toolchains/node_modules");

function linter(style) {
  const directory = makeProject({ style });
  symlinkSync(
    join(TOOLS, "typescript-eslint"),
    join(directory, "node_modules/typescript-eslint"),
    "junction",
  );
  const isOurs = style === "operators";
  writeFileSync(
    join(directory, "eslint.config.mjs"),
    `import tseslint from "typescript-eslint"; ${isOurs ? 'import dunder from "ts-dunder/eslint";' : "const dunder = [];"}
    const rules = Object.fromEntries(tseslint.configs.strictTypeChecked.flatMap((each) => Object.entries(each.rules ?? {})).map(([name, level]) => [name, level === "off" ? level : "warn"]));
    export default [...tseslint.configs.strictTypeChecked, { languageOptions: { parserOptions: { projectService: true } }, rules }, ...dunder];`,
  );
  // Stock TypeScript overflows the default stack on the chain of inferred exports.
  return () =>
    runNode(
      clean(directory),
      "--stack-size=7000",
      join(TOOLS, "eslint/bin/eslint.js"),
      "src",
      "-o",
      "messages.txt",
    );
}

report(
  "ESLint, strictTypeChecked, against the twin",
  (await paired(linter("operators"), linter("methods"), { rounds: 3, warmUps: 0 }))(),
  2,
);
