// ESLint lets only a processor see a file's messages, and a file has one processor. Ours would replace that of Angular
// or GraphQL, so the messages are taken from the public `Linter.verify` instead, after any processor.
import { resolve } from "node:path";
import type { LintMessage } from "./types.js";

/** The shared setting that marks a configuration as having ours in it. */
export const SETTING = "ts-dunder";

type Filter = (messages: LintMessage[], path: string, text: string) => LintMessage[];

interface Linter {
  verify(
    code: string | { text: string },
    configs: unknown,
    options?: string | { filename?: string },
  ): LintMessage[];
  verifyAndFix: unknown;
}

/** The copy of ESLint that is loading this configuration, and the project's own in case that comes later. */
function linters(): Set<Linter> {
  try {
    require(require.resolve("eslint", { paths: [process.cwd(), __dirname] }));
  } catch {
    // An editor may bring its own ESLint, which is loaded already.
  }
  const prototypes = Object.entries(require.cache).flatMap(([path, module]): Linter[] =>
    /[\\/]eslint[\\/]/.test(path) ? (module?.exports?.Linter?.prototype ?? []) : [],
  );
  return new Set(prototypes.filter((each) => each.verifyAndFix));
}

function hasOurs(configs: unknown): boolean {
  return Array.isArray(configs)
    ? configs.some(hasOurs)
    : (configs as { settings?: Record<string, unknown> } | undefined)?.settings?.[SETTING] === true;
}

export function filterMessages(filter: Filter): void {
  for (const linter of linters()) {
    const { verify } = linter;
    linter.verify = function (code, configs, options): LintMessage[] {
      const messages = verify.call(this, code, configs, options);
      const path = typeof options === "string" ? options : options?.filename;
      return path && hasOurs(configs)
        ? filter(messages, resolve(path), typeof code === "string" ? code : code.text)
        : messages;
    };
  }
}
