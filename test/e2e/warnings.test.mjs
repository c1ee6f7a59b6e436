import { expect, test } from "vitest";
import { GATED } from "../support/fixture.mjs";
import { succeed } from "../support/project.mjs";
import { PackedProject } from "./packed-project.mjs";

const DOUBTFUL = {
  ...GATED,
  "src/perm.ts": `${GATED["src/perm.ts"]}export const wrong = ~Perm.none.isEmpty();`,
};

test.each([
  ["The command", "5.9", "ts-dunder build --noEmitOnError"],
  ["The command", "6.0", "ts-dunder build -b"],
  ["The command", "7.1", "ts-dunder build"],
  ["The command", "7.1", "ts-dunder check"],
  ["Node", "7.1"],
  ["ts-patch", "5.9"],
  ["Vite", "7.1"],
  ["Rollup", "7.1"],
  ["esbuild", "7.1"],
  ["webpack", "7.1"],
  ["Rspack", "7.1"],
  ["program.emit", "5.9"],
])(
  "%s on TypeScript %s prints a warning once and succeeds, unless the entry is strict: %s",
  (host, version, command) => {
    const project = new PackedProject(host, DOUBTFUL, { version });
    const build = () => project.shell(command ?? project.commands[0]);
    const lenient = build();
    expect([lenient.status, lenient.output.match(/src\/perm\.ts\(3,22\): \w+ TS\d+/g)]).toEqual([
      0,
      ["src/perm.ts(3,22): warning TS77101"],
    ]);
    project.write({
      "tsconfig.json": project
        .read("tsconfig.json")
        .replace('"transformProgram": true', '$&, "strict": true'),
    });
    const strict = build();
    expect([strict.status === 0, strict.output]).toEqual([
      false,
      expect.stringContaining("src/perm.ts(3,22): error TS77101"),
    ]);
  },
);

test("a class in vi.hoisted has its methods", () => {
  const project = new PackedProject("Vitest", {
    "src/a.test.ts": `import { expect, test, vi } from "vitest";
      const { Bit } = vi.hoisted(() => ({ Bit: class { [Symbol.or](other: number) { return "or"; } [Symbol.and](other: number) { return "and"; } } }));
      test("hoisted", () => expect([new Bit() | 1, new Bit() & 1]).toEqual(["or", "and"]));`,
  });
  expect(succeed(project.shell("vitest run"))).toContain("1 passed");
});
