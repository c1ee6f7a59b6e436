import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { promisedOutput } from "../support/docs.mjs";
import { Project, ROOT, succeed } from "../support/project.mjs";

test("npm start builds every example with tspc, and each prints what its comments say", () => {
  const names = readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".ts"));
  const expected = names
    .sort()
    .map((name) =>
      [
        `examples/${name}`,
        ...promisedOutput(readFileSync(join(ROOT, "examples", name), "utf8")),
      ].join("\n"),
    );
  expect(succeed(new Project().node(join(ROOT, "scripts/run-examples.mjs")))).toBe(
    expected.join("\n\n"),
  );
});
