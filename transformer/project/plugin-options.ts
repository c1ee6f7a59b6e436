import type { Message } from "../compilers/compiler.js";
import { badOptionValue, badSetup, type Problem, unknownOption } from "../core/diagnostics.js";
import { isOurEntry, PLUGIN_ENTRY } from "../util/plugin-entry.js";
import { pluginListOf } from "../util/tsconfig-file.js";

/** The keys of the tsconfig entry. All but the last belong to tsserver and ts-patch. */
const ENTRY_KEYS = ["name", "transform", "transformProgram", "strict"];
const TS_PATCH_KEYS = [
  "import",
  "isEsm",
  "tsConfig",
  "resolvePathAliases",
  "type",
  "after",
  "afterDeclarations",
];

export interface OptionProblem extends Problem {
  readonly key: string;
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
  if (![undefined, true, false, "all"].includes(entry.strict as boolean))
    problems.push({ key: "strict", ...badOptionValue("strict", 'true, false or "all"') });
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

/** A transformer that `ts-dunder build` would skip. */
function skippedTransformer(entry: unknown): OptionProblem[] {
  const { transform } = (entry ?? {}) as Record<string, unknown>;
  if (typeof transform !== "string" || transform.startsWith("ts-dunder/")) return [];
  const message = `'ts-dunder build' does not run the transformer '${transform}'. Build with ts-patch's tspc, which runs both.`;
  return [{ key: transform, ...badSetup(message) }];
}

/** The faults in a tsconfig's plugins, its own or inherited. Other transformers matter only to a command that emits. */
export function pluginMessages(configPath: string, purpose: "emit" | "check"): Message[] {
  const list = pluginListOf(configPath);
  if (!list) return [];
  return list.plugins
    .flatMap((entry) =>
      isOurEntry(entry)
        ? entryProblems(entry)
        : purpose === "emit"
          ? skippedTransformer(entry)
          : [],
    )
    .map(({ code, message, key }) => ({
      code,
      text: message,
      fileName: list.path,
      ...spanOfKey(list.text, key),
    }));
}
