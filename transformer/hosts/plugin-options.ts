import { parse } from "jsonc-parser";
import { badOptionValue, badSetup, type Problem, unknownOption } from "../core/diagnostics.js";

/** The keys of the tsconfig entry. They belong to tsserver and ts-patch: ts-dunder has no options of its own. */
const ENTRY_KEYS = ["name", "transform", "transformProgram"];
const TS_PATCH_KEYS = [
  "import",
  "isEsm",
  "tsConfig",
  "resolvePathAliases",
  "type",
  "after",
  "afterDeclarations",
];

export const PLUGIN_ENTRY = {
  name: "ts-dunder/editor",
  transform: "ts-dunder/transformer",
  transformProgram: true,
} as const;

export interface OptionProblem extends Problem {
  readonly key: string;
}

export function isOurEntry(entry: unknown): entry is Record<string, unknown> {
  const { name, transform } = (entry ?? {}) as Record<string, unknown>;
  return name === PLUGIN_ENTRY.name || transform === PLUGIN_ENTRY.transform;
}

export function entryProblems(entry: Record<string, unknown>): OptionProblem[] {
  const unknown = Object.keys(entry).filter(
    (key) => !ENTRY_KEYS.includes(key) && !TS_PATCH_KEYS.includes(key),
  );
  const problems = unknown.map((key) => ({ key, ...unknownOption(key, ENTRY_KEYS) }));
  if (entry.transform === PLUGIN_ENTRY.transform && entry.transformProgram !== true) {
    problems.push({
      key: "transform",
      ...badOptionValue("transformProgram", 'true: add "transformProgram": true to the entry'),
    });
  }
  return problems;
}

/** Where a key stands in the text of a tsconfig file. */
export function spanOfKey(
  configText: string,
  key: string,
): { start: number; end: number } | undefined {
  const quoted = JSON.stringify(key);
  const start = configText.indexOf(quoted, Math.max(0, configText.indexOf('"plugins"')));
  return start < 0 ? undefined : { start, end: start + quoted.length };
}

/** What `ts-dunder build` must refuse in a tsconfig's plugins: a faulty entry of ours, or a transformer that it would skip. */
export function pluginProblems(configText: string): OptionProblem[] {
  const plugins: unknown = parse(configText)?.compilerOptions?.plugins;
  return (Array.isArray(plugins) ? plugins : []).flatMap((entry) => {
    if (isOurEntry(entry)) return entryProblems(entry);
    if (typeof entry?.transform !== "string" || entry.transform.startsWith("ts-dunder/")) return [];
    return [
      {
        key: entry.transform,
        ...badSetup(
          `'ts-dunder build' does not run the transformer '${entry.transform}'. Build with ts-patch's tspc, which runs both.`,
        ),
      },
    ];
  });
}
