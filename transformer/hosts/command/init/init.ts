import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import {
  applyEdits,
  type JSONPath,
  modify,
  type ParseError,
  parse,
  printParseErrorCode,
} from "jsonc-parser";
import { findTypeScript } from "../../../compilers/installed-typescript.js";
import { familyOf, loadsPlugins } from "../../../compilers/versions.js";
import { badSetup, SetupError } from "../../../core/diagnostics.js";
import { Lines } from "../../../core/mapping.js";
import { isOurEntry, PLUGIN_ENTRY } from "../../../core/plugin-entry.js";
import { decodeForEditing } from "../../../files/encoding.js";
import { anyConfigPathOf, configPathOf } from "../../../files/paths.js";
import { readSource } from "../../../files/source-files.js";
import { pluginListOf, type TsConfig } from "../../../files/tsconfig-file.js";
import { PROJECT_FLAG, parseFlags } from "../arguments.js";

const NEW_CONFIG = {
  compilerOptions: {
    target: "es2022",
    module: "nodenext",
    strict: true,
    skipLibCheck: true,
    sourceMap: true,
    outDir: "dist",
  },
};

/** The package that shows each bundler, and our entry for it. */
const BUNDLERS = {
  vite: "vite",
  vitest: "vite",
  rollup: "rollup",
  rolldown: "rolldown",
  esbuild: "esbuild",
  webpack: "webpack",
  "@rspack/core": "rspack",
};

function parseConfig(path: string, text: string): TsConfig {
  const errors: ParseError[] = [];
  const config = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const isObject = (value: unknown): boolean =>
    typeof value === "object" && value !== null && !Array.isArray(value);
  const fault = errors[0]
    ? `has a syntax error on line ${new Lines(text).positionOf(errors[0].offset).line + 1} (${printParseErrorCode(errors[0].error)})`
    : !isObject(config) ||
        !isObject(config.compilerOptions ?? {}) ||
        !Array.isArray(config.compilerOptions?.plugins ?? [])
      ? "must be an object, with an object as 'compilerOptions' and a list as 'plugins'"
      : undefined;
  if (fault)
    throw new SetupError(
      badSetup(
        `${relative(".", path)} ${fault}. Mend it and run 'ts-dunder init' again; nothing was changed.`,
      ),
    );
  return config;
}

function addEntry(path: string): string[] {
  const name = relative(".", path);
  const bytes = existsSync(path) ? readFileSync(path) : undefined;
  const file = decodeForEditing(bytes ?? Buffer.from(`${JSON.stringify(NEW_CONFIG, null, 2)}\n`));
  let { text } = file;
  const config = parseConfig(path, text);
  // A solution-style tsconfig compiles nothing itself.
  if (config.files?.length === 0 && config.references?.length) {
    return config.references
      .map((reference) => configPathOf(resolve(dirname(path), reference.path)))
      .filter(existsSync)
      .flatMap(addEntry);
  }
  const own = config.compilerOptions?.plugins;
  const plugins = (bytes && pluginListOf(path)?.plugins) ?? [];
  const index = plugins.findIndex(isOurEntry);
  // Only a new entry is strict: a project that builds today must go on building.
  const entry =
    index < 0
      ? { ...PLUGIN_ENTRY, strict: true }
      : { ...(plugins[index] as object), ...PLUGIN_ENTRY };
  if (JSON.stringify(entry) === JSON.stringify(plugins[index]))
    return [`${name} already has the ts-dunder entry.`];

  const indent = /^[ \t]+(?=["/])/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: indent[0] === " ",
    tabSize: indent[0] === " " ? indent.length : 4,
    eol: text.includes("\r\n") ? "\r\n" : "\n",
  };
  const set = (location: JSONPath, value: unknown, isArrayInsertion = false): void => {
    // First in its object: after the last property, the insertion would come between that and its comment.
    text = applyEdits(
      text,
      modify(text, location, value, {
        formattingOptions,
        isArrayInsertion,
        getInsertionIndex: () => 0,
      }),
    );
  };
  const list = ["compilerOptions", "plugins"];
  if (!own) set(list, index < 0 ? [...plugins, entry] : plugins.with(index, entry));
  else if (index < 0) set([...list, own.length], entry, true);
  else for (const [key, value] of Object.entries(PLUGIN_ENTRY)) set([...list, index, key], value);
  writeFileSync(path, file.encode(text));
  return [
    bytes ? `Added the ts-dunder entry to ${name}.` : `Created ${name} with the ts-dunder entry.`,
  ];
}

function nextSteps(directory: string, isSolution: boolean): string[] {
  const manifestPath = join(directory, "package.json");
  const manifest = (existsSync(manifestPath) && parse(readSource(manifestPath))) || {};
  const dependencies = { ...manifest.dependencies, ...manifest.devDependencies };
  const version = findTypeScript(directory)?.version;
  const hasPlugins = version !== undefined && loadsPlugins(version);
  const steps: string[] = [];
  if (version && familyOf(version)) steps.push(`Found TypeScript ${version}.`);
  else
    steps.push(
      `${version ? `TypeScript ${version} is not supported` : "Found no TypeScript"}. First run: npm install --save-dev typescript@latest`,
    );
  steps.push(
    "  Type check:  npx ts-dunder check",
    isSolution ? "  Build:       npx ts-dunder build -b" : "  Build:       npx ts-dunder build",
    "  Run a file:  npx ts-dunder run FILE",
  );
  if (hasPlugins) {
    const install =
      "ts-patch" in dependencies
        ? ""
        : `, after npm install --save-dev ts-patch@${version.startsWith("5.") ? 3 : 4}`;
    steps.push(
      `  Or build with ts-patch: npx tspc${install}`,
      "  Editor: switch it to this project's own TypeScript.",
    );
  } else
    steps.push(
      "  TypeScript 7's editor server loads no plugins; docs/editor.md in ts-dunder shows how to keep a 6.0 server.",
    );
  steps.push("Plain tsc does not rewrite operators: replace it in your scripts.");
  for (const entry of new Set(
    Object.entries(BUNDLERS).flatMap(([name, entry]) => (name in dependencies ? [entry] : [])),
  )) {
    steps.push(
      `Found ${entry}. In its configuration: import dunder from "ts-dunder/${entry}", and put dunder() first in plugins.`,
    );
  }
  if ("ts-jest" in dependencies)
    steps.push(
      'Found ts-jest. In its options: astTransformers: { before: ["ts-dunder/source-transformer"] }, diagnostics: false.',
    );
  return steps;
}

export function init(args: string[]): number {
  const { values } = parseFlags({ args, options: PROJECT_FLAG });
  const path = anyConfigPathOf(resolve(values.project ?? "."));
  if (values.project && !existsSync(path))
    throw new SetupError(
      badSetup(
        `There is no '${values.project}'. Name a tsconfig that exists, or leave out -p to create one.`,
      ),
    );
  console.log(
    [
      ...addEntry(path),
      "",
      ...nextSteps(dirname(path), Boolean(parse(readSource(path))?.references?.length)),
    ].join("\n"),
  );
  return 0;
}
