import { join, relative } from "node:path";
import fc from "fast-check";
import {
  afterAll,
  beforeAll,
  beforeEach,
  describe,
  expect,
  inject,
  onTestFinished,
  test,
} from "vitest";
import { blocksOf } from "../support/docs.mjs";
import { FIXTURE } from "../support/fixture.mjs";
import { ENTRY, Project, ROOT, succeed, tsconfig } from "../support/project.mjs";
import { TsServer } from "../support/tsserver.mjs";
import { PackedProject } from "./packed-project.mjs";

const VEC = `export class Vec {
  constructor(readonly size: number) {}

  /** Joins two vectors. */
  [Symbol.or](other: Vec): Vec {
    return new Vec(this.size | other.size);
  }
  [Symbol.rmul](factor: number): Vec {
    return new Vec(factor * this.size);
  }
  [Symbol.eq](other: Vec): boolean {
    return this.size === other.size;
  }
  scale(factor: number, mode?: "up" | "down"): Vec {
    return factor * this;
  }
}
export class Other {
  [Symbol.or](other: Other): Other {
    return other;
  }
}
export const unused = 1;
`;

const MAIN = `import { Vec, Other } from "./vec.js";
const a = new Vec(1), b = new Vec(2), box = { inner: { held: a } };
export const joined = a | b, tripled = 3 * joined, last = tripled.size;
box.inner.held |= joined;
export const others = new Other() | new Other();
function take(first: number, second: Vec) {
  const local = second | joined;
  return local.scale(first).scale(local.size) | a;
}
take(1, a | b);
`;

const FILES = { "src/vec.ts": VEC, "src/main.ts": MAIN, "tsconfig.json": tsconfig() };
const M = "src/main.ts";

function serverFor(project, script = project.path("node_modules/typescript/lib/tsserver.js")) {
  return new TsServer(script, project.directory, [
    "--pluginProbeLocations",
    project.directory,
    "--logVerbosity",
    "normal",
    "--logFile",
    project.path("tsserver.log"),
  ]);
}

const failuresIn = (project) =>
  project.read("tsserver.log").match(/ts-dunder: .*\n.*|Exception on executing.*/g) ?? [];

async function sameAsCommandLine(project, server, names) {
  const found = [];
  for (const name of names) {
    project.write({ [name]: server.text(name) });
    for (const { start, code } of await server.diagnostics(name))
      found.push(`${name}(${start.line},${start.offset}): error TS${code}`);
  }
  // A checker adds "Did you mean" to the first ten unknown names that it meets, so that code depends on the order of checking.
  const comparable = (lines) => lines.map((line) => line.replace("TS2552", "TS2304"));
  expect(comparable(found)).toEqual(
    comparable(project.shell("ts-dunder build --noEmit").stdout.match(/^\S+: error TS\d+/gm) ?? []),
  );
  return found;
}

describe.each([
  ["5.9", "stock", undefined],
  ["6.0", "stock", undefined],
  ["5.9", "patched by ts-patch", join(ROOT, "node_modules/ts-patch/compiler/tsserver.js")],
])("tsserver %s, %s", (version, _, script) => {
  let project;
  let server;
  beforeAll(() => {
    project = new PackedProject("", FILES, { version });
    server = serverFor(project, script);
  });
  beforeEach(async () => {
    project.write(FILES);
    await server.open("src/vec.ts", VEC);
    await server.open(M, MAIN);
    return () => expect(failuresIn(project)).toEqual([]);
  });
  afterAll(() => server.close());

  const ask = (command, marked, rest, name = M) =>
    server.request(command, { ...server.at(name, marked), ...rest });
  const hover = async (marked) => (await ask("quickinfo", marked)).displayString;
  const nameOf = (file) => relative(project.directory, file);
  const shown = ({ file, start, end }) =>
    `${nameOf(file)}:${start.line} ${server.text(nameOf(file)).slice(server.offset(nameOf(file), start), server.offset(nameOf(file), end))}`;
  const apply = async (edits) => {
    for (const { fileName, textChanges } of edits) {
      const name = nameOf(fileName);
      const changes = textChanges.map(({ start, end, newText }) => [
        server.offset(name, start),
        server.offset(name, end),
        newText,
      ]);
      for (const change of changes.reverse()) await server.edit(name, ...change);
    }
  };
  const range = (start, end) => ({
    file: server.path(M),
    startLine: start.line,
    startOffset: start.offset,
    endLine: end.line,
    endOffset: end.offset,
  });
  const fixes = async () => {
    const [{ start, end, code }] = await server.diagnostics(M);
    return server.request("getCodeFixes", { ...range(start, end), errorCodes: [code] });
  };

  test("diagnostics are the command line's", async () => {
    expect(await server.diagnostics(M)).toEqual([]);
    await server.replace(
      M,
      "take(1, a | b);",
      "take(a | b, 2 * a); (a | b) & a; const s: string = 2 * a; a === b; (a | b).nope;\n// @ts-expect-error\na & a;",
    );
    expect(await sameAsCommandLine(project, server, [M, "src/vec.ts"])).toHaveLength(5);
  });

  test("hover, completions, signature help and inlay hints show the real types", async () => {
    expect([
      await hover("^tripled ="),
      await hover("tripled.^size"),
      await hover("3 * joined^"),
    ]).toEqual(["const tripled: Vec", "(property) Vec.size: number", "const joined: Vec"]);
    const members = await ask("completionInfo", "tripled.si^ze");
    expect(members.entries.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["scale", "size"]),
    );
    expect(shown({ file: server.path(M), ...members.optionalReplacementSpan })).toBe(
      "src/main.ts:3 size",
    );
    const [details] = await ask("completionEntryDetails", "size) | a^", { entryNames: ["local"] });
    expect(details.displayParts.map(({ text }) => text).join("")).toBe("const local: Vec");

    const parameters = ({ items, argumentIndex }) => [
      items[0].parameters.map(({ name }) => name),
      argumentIndex,
    ];
    expect(parameters(await ask("signatureHelp", "local.scale(^first"))).toEqual([
      ["factor", "mode"],
      0,
    ]);
    expect(parameters(await ask("signatureHelp", "take(1, a | b^)"))).toEqual([
      ["first", "second"],
      1,
    ]);
    expect(await ask("signatureHelp", "joined = a | b^")).toBeUndefined();

    await server.request("configure", {
      preferences: { includeInlayVariableTypeHints: true, includeInlayParameterNameHints: "all" },
    });
    const hints = await server.request("provideInlayHints", {
      file: server.path(M),
      start: MAIN.indexOf("export const joined"),
      length: 1000,
    });
    const placed = hints
      .filter(({ position }) => [3, 4, 10].includes(position.line))
      .map(({ text, position }) => `${position.line}:${position.offset} ${text}`);
    expect(placed).toEqual([
      "3:20 : Vec",
      "3:37 : Vec",
      "3:56 : number",
      "10:6 first:",
      "10:9 second:",
    ]);
  });

  test("an operator shows its method and documentation, and leads to it", async () => {
    expect(await ask("quickinfo", "joined = a ^| b")).toMatchObject({
      displayString: "(method) Vec[Symbol.or](other: Vec): Vec",
      documentation: "Joins two vectors.",
    });
    expect(await hover("3 ^* joined")).toContain("[Symbol.rmul](factor: number)");
    expect((await ask("definitionAndBoundSpan", "held ^|= joined")).definitions.map(shown)).toEqual(
      ["src/vec.ts:5 [Symbol.or]"],
    );
    expect((await ask("definition", "tripled.^size")).map(shown)).toEqual(["src/vec.ts:2 size"]);
  });

  test("references to a protocol method list the operators that call it, and no others", async () => {
    for (const place of ["[Symbol.^or](other: Vec)", "^[Symbol.or](other: Vec)"]) {
      const { refs } = await ask("references", place, {}, "src/vec.ts");
      expect(
        refs
          .filter(({ file }) => nameOf(file) === M)
          .map(shown)
          .sort(),
      ).toEqual(["10 |", "3 |", "4 |=", "7 |", "8 |"].map((text) => `${M}:${text}`));
    }
  });

  test("rename reaches uses on derived values, and each target once", async () => {
    const renamed = async (marked, name) =>
      (await ask("rename", marked, {}, name)).locs
        .flatMap(({ file, locs }) => locs.map((span) => shown({ file, ...span })))
        .filter((text) => text.startsWith(M));
    expect(await renamed("readonly ^size", "src/vec.ts")).toEqual([`${M}:3 size`, `${M}:8 size`]);
    expect(await renamed("inner.^held")).toEqual([`${M}:2 held`, `${M}:4 held`]);
    expect(await renamed("3 * ^joined")).toEqual([3, 3, 4, 7].map((line) => `${M}:${line} joined`));
    expect(
      (await ask("documentHighlights", "^box.inner", { filesToSearch: [server.path(M)] }))[0]
        .highlightSpans,
    ).toHaveLength(2);
    expect(
      (await ask("provideCallHierarchyIncomingCalls", "^scale(factor", {}, "src/vec.ts")).map(
        ({ from, fromSpans }) => [from.name, fromSpans.length],
      ),
    ).toEqual([["take", 2]]);
  });

  test("formatting, outline, folding, organise imports and colours are as without the plugin", async () => {
    const plain = new PackedProject(
      "",
      { ...FILES, "tsconfig.json": tsconfig({ plugins: [] }) },
      { version },
    );
    const stock = serverFor(plain);
    onTestFinished(() => stock.close());
    const untidy = MAIN.replace("a | b,", "a|b,");
    const answers = (each) => {
      const file = each.path(M);
      const requests = [
        ["format", { file, line: 1, offset: 1, endLine: 11, endOffset: 1 }],
        ["navtree", { file }],
        ["getOutliningSpans", { file }],
        ["organizeImports", { scope: { type: "file", args: { file } } }],
      ];
      return Promise.all(
        requests.map(async (request) =>
          JSON.stringify(await each.request(...request)).replaceAll(each.directory, ""),
        ),
      );
    };
    await Promise.all([stock.open(M, untidy), server.open(M, untidy)]);
    expect(await answers(server)).toEqual(await answers(stock));

    const colours = async (each) => {
      const { spans } = await each.request("encodedSemanticClassifications-full", {
        file: each.path(M),
        start: 0,
        length: untidy.length,
        format: "2020",
      });
      return spans.flatMap((start, index) =>
        index % 3 ? [] : `${start} ${untidy.substr(start, spans[index + 1])}`,
      );
    };
    const [ours, theirs] = [await colours(server), await colours(stock)];
    expect(ours).toEqual(expect.arrayContaining(theirs));
    // The stock service cannot colour the members of what it takes for a number.
    expect(
      ours.filter((token) => !theirs.includes(token)).map((token) => token.split(" ")[1]),
    ).toEqual(["size", "scale", "scale", "size"]);
  });

  test("stock fixes and auto-imports edit the right places", async () => {
    await server.replace(M, "tripled.size;", "tripled.sizes;");
    await apply((await fixes()).find(({ fixName }) => fixName === "spelling").changes);
    expect(server.text(M)).toBe(MAIN);

    await server.replace(M, "3 * joined", "unuse * joined");
    const entry = (
      await ask("completionInfo", "unuse^ * joined", { includeExternalModuleExports: true })
    ).entries.find(({ name }) => name === "unused");
    expect(entry.hasAction).toBe(true);
    await server.replace(M, "unuse *", "unused *");
    await apply((await fixes()).find(({ fixName }) => fixName === "import").changes);
    expect(server.text(M)).toBe(
      MAIN.replace("Other }", "Other, unused }").replace("3 *", "unused *"),
    );
  });

  test("refactorings keep the user's operators, and use the real types", async () => {
    const selection = range(server.at(M, "^local.scale(first)"), server.at(M, "size) | a^"));
    await apply(
      (
        await server.request("getEditsForRefactor", {
          ...selection,
          refactor: "Extract Symbol",
          action: "function_scope_1",
        })
      ).edits,
    );
    expect(server.text(M)).toMatch(
      /function newFunction\(local: Vec, first: number\) \{\s+return local\.scale\(first\)\.scale\(local\.size\) \| a;/,
    );
    await apply(
      (
        await ask("getEditsForRefactor", "function ^take", {
          refactor: "Infer function return type",
          action: "Infer function return type",
        })
      ).edits,
    );
    expect(server.text(M)).toContain("second: Vec): Vec {");
    expect(server.text(M)).not.toMatch(/Symbol|_dunder/);
    expect(await server.diagnostics(M)).toEqual([]);
  });

  test("quick fixes turn === into ==, and add the missing method", async () => {
    await server.replace(M, "take(1, a | b);", "(a | b) !== a;");
    const refactors = await ask("getApplicableRefactors", "b) ^!== a");
    expect(refactors[0].actions).toMatchObject([{ description: "Compare values with '!='" }]);
    await apply((await fixes())[0].changes);
    expect(server.text(M)).toContain("(a | b) != a;");

    await server.replace(M, "(a | b) != a;", "a & new Other();");
    const offered = await fixes();
    expect(offered.map(({ description }) => description)).toEqual([
      "Add [Symbol.and] to class 'Vec'",
      "Add [Symbol.rand] to class 'Other'",
    ]);
    await apply(offered[0].changes);
    expect(server.text("src/vec.ts")).toContain(
      '  }\n\n  [Symbol.and](other: Other): Vec {\n    throw new Error("Method not implemented.");\n  }\n}\n',
    );
    expect([await server.diagnostics(M), await server.diagnostics("src/vec.ts")]).toEqual([[], []]);
  });

  test("it follows half-typed code, and unsaved edits in other files", async () => {
    await server.replace(M, "take(1, a | b);", "take(1, a | (2 * joined).");
    expect((await ask("completionInfo", "joined).^")).entries.map(({ name }) => name)).toContain(
      "scale",
    );
    await server.open(M, MAIN);
    for (let round = 0; round < 2; round++) {
      await server.replace(
        "src/vec.ts",
        "[Symbol.rmul](factor: number): Vec",
        "[Symbol.rmul](factor: number): Vec | Other",
      );
      expect(await hover("^tripled =")).toBe("const tripled: Vec | Other");
      await server.replace("src/vec.ts", "Vec | Other", "Vec");
      expect(await hover("^tripled =")).toBe("const tripled: Vec");
    }
  });
});

test.each(["5.9", "6.0"])(
  "after 200 random edits on tsserver %s, nothing has failed and the diagnostics are the command line's",
  async (version) => {
    const project = new PackedProject("", { ...FIXTURE, "tsconfig.json": tsconfig() }, { version });
    const server = serverFor(project);
    onTestFinished(() => server.close());
    const names = Object.keys(FIXTURE);
    for (const name of names) await server.open(name);
    const scraps = [
      "",
      "",
      " | ",
      "~",
      "(",
      ")",
      "{",
      "}",
      "[",
      "]",
      ".",
      " && ",
      "b(1)",
      " |= x",
      "'",
      "`",
      "/*",
      "\n",
      "++",
      " in ",
      "[Symbol.or]",
      " === x",
      "await ",
      "!",
      "?.",
    ];
    const edit = fc.record({
      name: fc.constantFrom(...names),
      at: fc.nat(9999),
      removed: fc.nat(6),
      text: fc.constantFrom(...scraps),
      keep: fc.nat(3),
    });
    const commands = [
      "quickinfo",
      "completionInfo",
      "signatureHelp",
      "definitionAndBoundSpan",
      "references",
      "getApplicableRefactors",
    ];

    for (const [index, { name, at, removed, text, keep }] of fc
      .sample(edit, { seed: Number(version) * 10, numRuns: 200, unbiased: true })
      .entries()) {
      const before = server.text(name);
      const start = Math.floor((at / 10000) * (before.length - removed));
      await server.edit(name, start, start + removed, text);
      await server.diagnostics(names[index % 2]);
      await server.request(commands[index % commands.length], {
        file: server.path(name),
        ...server.location(name, start),
      });
      // The command line reports no type errors beside a syntax error, so those edits are taken back.
      const isBroken =
        (await server.request("syntacticDiagnosticsSync", { file: server.path(name) })).length > 0;
      if (isBroken || keep === 0)
        await server.edit(name, start, start + text.length, before.slice(start, start + removed));
    }
    expect(failuresIn(project)).toEqual([]);
    expect((await sameAsCommandLine(project, server, names)).length).toBeGreaterThan(5);
  },
);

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
  const server = serverFor(project);
  onTestFinished(() => server.close());
  await server.open(M, `${MAIN}// SABOTAGE`);
  expect((await server.request("quickinfo", server.at(M, "const ^a ="))).displayString).toBe(
    "const a: Vec",
  );
  expect(failuresIn(project)[0]).toMatch(/getQuickInfoAtPosition failed.*sabotaged/);
  await server.replace(M, "SABOTAGE", "");
  expect(await server.diagnostics(M)).toEqual([]);
});

test("a referenced project is seen through its sources, unbuilt", async () => {
  const project = new PackedProject("", {
    "library/tsconfig.json": tsconfig({ composite: true }),
    "library/src/vec.ts": `${VEC}export const made = new Vec(1) | new Vec(2);`,
    "tsconfig.json": tsconfig({}, { references: [{ path: "library" }] }),
    [M]: 'import { made } from "../library/src/vec.js"; export const twice = 2 * made;',
  });
  const server = serverFor(project);
  onTestFinished(() => server.close());
  await server.open(M);
  expect([
    await server.diagnostics(M),
    (await server.request("quickinfo", server.at(M, "^twice"))).displayString,
  ]).toEqual([[], "const twice: Vec"]);
});

test("the manual's way to keep a 6.0 server beside TypeScript 7 works", async () => {
  const blocks = blocksOf("docs/editor.md").filter(
    ({ heading }) => heading === "With TypeScript 7",
  );
  const project = new Project(FILES, { links: {}, version: null });
  succeed(project.exec("npm", ["install", "--prefer-offline", inject("tarball"), "typescript@7"]));
  succeed(project.exec("sh", ["-ec", blocks.find(({ language }) => language === "sh").code]));
  expect(succeed(project.dunder("build", "--version"))).toMatch(/^Version 7/);

  const settings = JSON.parse(
    blocks.find(({ fileName }) => fileName === ".vscode/settings.json").code.replace(/^\/\/.*/, ""),
  );
  const server = new TsServer(
    project.path(settings["typescript.tsdk"], "tsserver.js"),
    project.directory,
    [],
  );
  onTestFinished(() => server.close());
  await server.open(M);
  expect([
    (await server.request("status")).version.slice(0, 3),
    await server.diagnostics(M),
  ]).toEqual(["6.0", []]);
});

test("typescript-eslint sees what the manual says, and its settings there quieten it", () => {
  const source = `import { Flags } from "ts-dunder";
    const a = new Flags(1), p = a | a;
    export const f = (m: Flags) => [p.has(1), m == a, -(m as Flags & { [Symbol.neg](): Flags }), m ? 1 : 2];`;
  const project = new PackedProject("ESLint", { [M]: source }, { page: "docs/editor.md" });
  project.follow();
  project.write({
    "eslint.config.js": project.read("eslint.config.js").replaceAll('"off"', '"error"'),
  });
  const rules = JSON.parse(project.shell("eslint src --format json").stdout)[0].messages.map(
    ({ ruleId }) => ruleId.replace("@typescript-eslint/", ""),
  );
  expect(rules).toEqual(
    expect.arrayContaining([
      "eqeqeq",
      "no-unsafe-call",
      "no-unsafe-unary-minus",
      "no-unnecessary-condition",
    ]),
  );
});
