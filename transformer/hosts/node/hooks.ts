// Node's module hooks. They are synchronous unless the next hook is not, so they serve both `registerHooks` and the
// loader thread of older Nodes.
import { fileURLToPath, pathToFileURL } from "node:url";
import { parse } from "cjs-module-lexer";
import { ModuleLoader } from "./module-loader.js";

export const loader = new ModuleLoader();

let entryUrl: string | undefined;

/** The names that a CommonJS file exports, found as Node finds them. */
function exportsOf(path: string, seen = new Set([path])): string[] {
  const { exports: names, reexports } = parse(loader.compile(path));
  const further = reexports
    .flatMap((specifier) => loader.resolve(specifier, path) ?? [])
    .filter((next) => !seen.has(next) && seen.add(next) && loader.handles(next));
  return [...names, ...further.flatMap((next) => exportsOf(next, seen))];
}

/**
 * An ES module that wraps a CommonJS file. If a hook returned the CommonJS itself, Node would give it a `require` that
 * lacks features.
 */
function requiring(path: string): string {
  const names = [...new Set(exportsOf(path))]
    .filter((name) => name !== "default")
    .map((name) => JSON.stringify(name));
  return [
    'import { createRequire } from "node:module";',
    `const all = createRequire(import.meta.url)(${JSON.stringify(path)});`,
    "export default all;",
    ...names.map(
      (name, index) => `const member${index} = all[${name}]; export { member${index} as ${name} };`,
    ),
  ].join("\n");
}

/** An ES module that runs a CommonJS entry. The last argument of `_load` makes the file `require.main`. */
function runningAsMain(path: string): string {
  return `import Module from "node:module"; Module._load(${JSON.stringify(path)}, null, true);`;
}

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

export function resolve<Context extends { parentURL?: string }, Result>(
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Result,
): Result | { url: string; shortCircuit: true } {
  if (context.parentURL === undefined) entryUrl = specifier;
  const importer = pathOf(context.parentURL);
  const found = importer && loader.resolve(specifier, importer);
  if (found) return { url: pathToFileURL(found).href, shortCircuit: true };
  const checked = (result: unknown): Result => {
    const path = pathOf((result as { url: string }).url);
    if (importer && path) loader.checkResolved(specifier, importer, path);
    return result as Result;
  };
  const result = next(specifier, context);
  return result instanceof Promise ? (result.then(checked) as Result) : checked(result);
}

export function load<Context, Result>(
  url: string,
  context: Context,
  next: (url: string, context: Context) => Result,
): Result | { format: string; source: string; shortCircuit: true } {
  const path = pathOf(url);
  if (!path || !loader.handles(path)) return next(url, context);
  if (!loader.isCommonJs(path)) {
    const source = loader.compile(path);
    loader.warn(path);
    return { format: "module", source, shortCircuit: true };
  }
  return {
    format: "module",
    source: url === entryUrl ? runningAsMain(path) : requiring(path),
    shortCircuit: true,
  };
}
