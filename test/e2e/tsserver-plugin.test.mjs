// What only the tsserver plugin does.
import { describe, expect, test } from "vitest";
import { ENTRY, tsconfig } from "../support/project.mjs";
import { FILES, M, MAIN, tsserverFor, untilTestEnds } from "./editors.mjs";
import { PackedProject } from "./packed-project.mjs";

test.each(["5.9", "6.0"])(
  "stock fixes and refactorings on %s keep the user's operators, and use the real types",
  async (version) => {
    const server = untilTestEnds(tsserverFor(new PackedProject("", FILES, { version })));
    await server.open(M, MAIN.replace("tripled.size;", "tripled.sizes;"));
    const fixes = await server.fixes((await server.diagnostics(M))[0]);
    await server.apply(fixes.find(({ title }) => title.includes("spelling")).edits);
    expect(server.text(M)).toBe(MAIN);

    const refactor = async (place, name, action) => {
      const { edits } = await server.request("getEditsForRefactor", {
        ...place,
        refactor: name,
        action,
      });
      await server.apply(server.editsOf(edits));
    };
    const [start, end] = [server.find(M, "^local.scale(first)"), server.find(M, "size) | a^")];
    await refactor(server.range({ name: M, start, end }), "Extract Symbol", "function_scope_1");
    expect(server.text(M)).toMatch(
      /function newFunction\(local: Vec, first: number\) \{\s+return local\.scale\(first\)\.scale\(local\.size\) \| a;/,
    );
    const inferring = "Infer function return type";
    await refactor(server.at(M, "function ^take"), inferring, inferring);
    expect(server.text(M)).toContain("second: Vec): Vec {");
    expect(server.text(M)).not.toMatch(/Symbol|_dunder/);
    expect([await server.diagnostics(M), server.failures]).toEqual([[], []]);
  },
);

describe.each([
  [
    "typescript-plugin-css-modules",
    "src/look.module.css",
    ".wide { width: 100%; }",
    'import other from "./look.module.css";\nconst known: string = other.wide;',
  ],
  [
    "@vue/typescript-plugin",
    "src/Look.vue",
    '<script setup lang="ts">defineProps<{ wide: string }>();</script>',
    'import other from "./Look.vue";\nconst known: string = new other().$props.wide;',
  ],
])("beside %s", (name, fileName, content, importing) => {
  test.each([
    ["before", [ENTRY, { name }]],
    ["after", [{ name }, ENTRY]],
  ])("%s it, both work", async (_, plugins) => {
    const text = `${importing}\n${MAIN}export const wrong: number = known;`;
    const config = tsconfig({ plugins, module: "esnext", moduleResolution: "bundler" });
    const project = new PackedProject(
      "",
      { ...FILES, [M]: text, [fileName]: content, "tsconfig.json": config },
      { packages: [name, "vue"] },
    );
    const server = untilTestEnds(tsserverFor(project));
    await server.request("configure", {
      extraFileExtensions: [{ extension: ".vue", isMixedContent: false, scriptKind: 7 }],
    });
    await server.open(M);
    expect((await server.diagnostics(M)).map((each) => [each.code, server.shown(each)])).toEqual([
      [2322, `${M}:13 wrong`],
    ]);
    expect((await server.hover(M, server.find(M, "^tripled ="))).text).toBe("const tripled: Vec");
    expect((await server.hover(M, server.find(M, ".^wide"))).text).toMatch(/wide.?: string/);
    expect(server.failures).toEqual([]);
  });
});

test("an internal failure is logged, and the editor carries on", async () => {
  const saboteur = `module.exports = () => ({ create({ languageService: service }) {
    return { ...service, getProgram() {
      const program = service.getProgram();
      const isCalledByDunder = new Error().stack.includes("editor-session");
      if (isCalledByDunder && program.getSourceFiles().some((file) => file.text.includes("SABOTAGE"))) throw new Error("sabotaged");
      return program;
    } };
  } });`;
  const project = new PackedProject("", {
    ...FILES,
    "node_modules/saboteur/index.js": saboteur,
    "tsconfig.json": tsconfig({ plugins: [{ name: "saboteur" }, ENTRY] }),
  });
  const server = untilTestEnds(tsserverFor(project));
  await server.open(M, `${MAIN}// SABOTAGE`);
  expect((await server.request("quickinfo", server.at(M, "const ^a ="))).displayString).toBe(
    "const a: Vec",
  );
  expect(server.failures[0]).toMatch(/getQuickInfoAtPosition failed.*sabotaged/);
  await server.replace(M, "SABOTAGE", "");
  expect(await server.diagnostics(M)).toEqual([]);
});
