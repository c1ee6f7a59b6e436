// A tool that writes declarations with stock TypeScript declares `a & b` a number. Every consumer then tests it
// natively. Where the tool shows us its declarations we correct them; else we look at what it wrote.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { badSetup, SetupError } from "../../core/diagnostics.js";
import { DECLARATION_FILE, isInLibrary } from "../../util/file-names.js";
import { shownPath } from "../../util/paths.js";
import { readSource } from "../../util/source-files.js";
import type { Bundle } from "./bundle.js";

interface Declarations {
  readonly stock: string;
  readonly lowered: string;
}

/** Emits all lowered declarations first, then all stock ones: switching programs for each file would rebuild both. */
function declarationsOf({ workspace }: Bundle, fileNames: readonly string[]): Declarations[] {
  const lowered = fileNames.map((path) => {
    const { fileName, compilation } = workspace.module(path);
    return compilation.view().declarations(fileName) ?? "";
  });
  return fileNames.map((path, index) => {
    const { fileName, compilation } = workspace.module(path);
    return {
      lowered: lowered[index],
      stock: compilation.project.load(new Map(), "verify").declarations(fileName) ?? "",
    };
  });
}

/** tsdown gives each source a virtual `.d.ts` module. */
function trueDeclarations(bundle: Bundle): { name: string; transform: object } {
  return {
    name: "ts-dunder:declarations",
    transform: {
      order: "pre",
      filter: { id: DECLARATION_FILE },
      handler(_code: string, id: string): { code: string; map: null } | undefined {
        const candidates = ["$1ts", "$1tsx", "$1js"].map((ending) =>
          id.replace(/\.d\.([cm]?)ts$/, `.${ending}`),
        );
        const path = existsSync(id)
          ? undefined
          : candidates.map((each) => bundle.fileOf(each)).find(Boolean);
        if (!path) return undefined;
        const { fileName, compilation, file } = bundle.workspace.module(path);
        const code = file && compilation.view().declarations(fileName);
        return code ? { code, map: null } : undefined;
      },
    },
  };
}

type InputOptions = { plugins?: unknown };

interface TsdownConfig {
  inputOptions?: InputOptions | ((options: InputOptions, ...rest: unknown[]) => unknown);
}

/** tsdown writes the declarations of CommonJS in a build of their own, which leaves out the user's plugins. */
export function tsdownHooks(bundle: Bundle): object {
  return {
    tsdownConfigResolved(config: TsdownConfig): void {
      const own = config.inputOptions;
      const plugin = {
        ...trueDeclarations(bundle),
        closeBundle(this: { meta: { watchMode: boolean } }): void {
          if (!this.meta.watchMode) bundle.workspace.close();
        },
      };
      config.inputOptions =
        typeof own === "function"
          ? (options, ...rest) =>
              own(Object.assign(options, { plugins: [plugin, options.plugins] }), ...rest)
          : { ...own, plugins: [plugin, own?.plugins ?? []] };
    },
  };
}

/** A declaration's lines, without what bundling changes. */
function linesOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.replace(/^\s*(?:export |declare |default )*/, "").replace(/\s+/g, ""));
}

function writtenSince(time: number, directory: string): string[] {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = join(directory, entry.name);
    if (entry.isDirectory())
      return entry.name === "node_modules" || entry.name.startsWith(".")
        ? []
        : writtenSince(time, path);
    return entry.isFile() && DECLARATION_FILE.test(path) && statSync(path).mtimeMs >= time
      ? [path]
      : [];
  });
}

function audit(bundle: Bundle, directory: string): void {
  const written = existsSync(directory) ? writtenSince(performance.timeOrigin, directory) : [];
  if (written.length === 0) return;
  const sources = [...bundle.seen].filter(
    (path) => existsSync(path) && !isInLibrary(path) && bundle.workspace.module(path).file,
  );
  const declarations = declarationsOf(bundle, sources);
  bundle.workspace.close();
  const count = (lines: readonly string[], line: string): number =>
    lines.filter((each) => each === line).length;
  const [stock, lowered] = (["stock", "lowered"] as const).map((kind) =>
    declarations.flatMap((each) => linesOf(each[kind])),
  );
  const wrong = new Set(stock.filter((line) => line && count(stock, line) > count(lowered, line)));
  for (const path of written) {
    const text = readSource(path);
    const lines = linesOf(text);
    const at = lines.findIndex(
      (line) => wrong.has(line) && count(lines, line) > count(lowered, line),
    );
    if (at < 0) continue;
    const message =
      `'${shownPath(path)}' was written without ts-dunder and has a wrong type, so do not publish it: ${text.split("\n")[at].trim().slice(0, 80)} ` +
      "Turn the bundler's declarations off and run 'ts-dunder build --declaration --emitDeclarationOnly', or annotate the export.";
    console.error(new SetupError(badSetup(message)).message);
    process.exitCode = 1;
  }
}

const pending = new Map<string, Bundle>();

/**
 * Checks the declaration files in an output folder as the process ends. tsup writes them in a thread that no plugin
 * hears of, so no earlier hook comes after it.
 */
export function auditDeclarationsAtExit(bundle: Bundle, directory: string): void {
  if (pending.size === 0) {
    process.once("exit", () => {
      for (const [each, owner] of pending) audit(owner, each);
    });
  }
  pending.set(directory, bundle);
}
