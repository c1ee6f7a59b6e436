import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { totalmem } from "node:os";
import { dirname, resolve } from "node:path";
import type { BuildRequest } from "../../compilers/build/build-request.js";
import { buildClassic } from "../../compilers/classic/classic-build.js";
import { ClassicCompiler } from "../../compilers/classic/classic-compiler.js";
import { loadCompiler, requireTypeScript } from "../../compilers/load-compiler.js";
import { buildNative } from "../../compilers/native/native-build.js";
import { configPathOf, findUp } from "../../files/paths.js";
import { readSource } from "../../files/source-files.js";
import { pluginProblems, spanOfKey } from "../plugin-options.js";
import { SourceError } from "../source-error.js";

/** Flags with which tsc compiles nothing. */
const STOCK_FLAGS = /^--?(?:showConfig|init|listFilesOnly|all|clean|version|v|help|h)$/i;

function checkPlugins(configPath: unknown): void {
  if (typeof configPath !== "string") return;
  const text = readSource(configPath);
  const messages = pluginProblems(text).map(({ code, message, key }) => ({
    code,
    text: message,
    fileName: configPath,
    ...spanOfKey(text, key),
  }));
  if (messages.length > 0) throw new SourceError(messages, text);
}

/** TypeScript 7 is a Go process. For one build it may collect less often, until it holds half of the memory. */
function relaxGarbageCollector(): void {
  process.env.GOGC ??= "400";
  process.env.GOMEMLIMIT ??= String(
    Math.floor(Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 2),
  );
}

export function build(args: string[]): number | undefined {
  const isSolution = /^--?(?:b|build)$/i.test(args[0] ?? "");
  const project =
    args[args.findIndex((argument) => /^--?(?:p|project)$/i.test(argument)) + 1 || -1];
  const directory =
    project && existsSync(project) ? dirname(configPathOf(resolve(project))) : process.cwd();
  const request: BuildRequest = {
    args: args.slice(isSolution ? 1 : 0),
    isSolution,
    checkPlugins,
    stock: () =>
      spawnSync(
        process.execPath,
        [requireTypeScript(directory).require.resolve("./bin/tsc"), ...args],
        { stdio: "inherit" },
      ).status ?? 1,
    configPath(named, fileNames) {
      if (fileNames.length > 0) return named === undefined ? undefined : false;
      const path =
        named === undefined ? findUp(".", "tsconfig.json") : configPathOf(resolve(named));
      return path !== undefined && existsSync(path) && path;
    },
  };
  if (args.some((argument) => STOCK_FLAGS.test(argument))) return request.stock();
  if (!args.some((argument) => /^--?(?:w|watch)$/i.test(argument))) relaxGarbageCollector();
  const compiler = loadCompiler(directory);
  return compiler instanceof ClassicCompiler
    ? buildClassic(compiler.typescript, request)
    : buildNative(compiler.native, request);
}
