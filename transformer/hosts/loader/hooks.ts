// Node's module hooks. They never wait, so they serve both `registerHooks` and the loader thread of older Nodes.
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { ModuleLoader } from "./module-loader.js";

export const loader = new ModuleLoader();

/** On older Nodes a CommonJS entry is left to `require`, which has all of its features only there. */
let entryUrl: string | undefined;

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

export function resolve<Context extends { parentURL?: string }, Result>(specifier: string, context: Context, next: (specifier: string, context: Context) => Result): Result | { url: string; shortCircuit: true } {
  if (context.parentURL === undefined) entryUrl = specifier;
  const importer = pathOf(context.parentURL);
  const found = importer && loader.resolve(specifier, importer);
  return found ? { url: pathToFileURL(found).href, shortCircuit: true } : next(specifier, context);
}

export function load<Context, Result>(url: string, context: Context, next: (url: string, context: Context) => Result): Result | { format: string; source?: string; shortCircuit: true } {
  const path = pathOf(url);
  if (!path || !loader.handles(path)) return next(url, context);
  if (!loader.isCommonJs(path)) return { format: "module", source: loader.compile(path), shortCircuit: true };
  return { format: "commonjs", source: url === entryUrl && !isMainThread ? undefined : loader.compile(path), shortCircuit: true };
}
