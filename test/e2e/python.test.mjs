import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, PAGES, promisedOutput } from "../support/docs.mjs";
import { Project, ROOT, succeed } from "../support/project.mjs";

const twins = readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".py"));

test.each([
  ...twins.map((name) => [name, readFileSync(join(ROOT, "examples", name), "utf8")]),
  ...PAGES.flatMap(blocksOf)
    .filter(({ language }) => language === "python")
    .map(({ heading, code }) => [heading, code]),
])("the Python of %s prints what it says", (_, code) => {
  expect(succeed(new Project().exec("python3", ["-c", code])).split("\n")).toEqual(
    promisedOutput(code),
  );
});
