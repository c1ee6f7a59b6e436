import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { mayWatch } from "../../compilers/build/build-request.js";
import { loadCompiler } from "../../compilers/load-compiler.js";
import { pluginMessages } from "../../project/plugin-options.js";
import { SourceError } from "../../project/source-error.js";
import { configPathOf } from "../../util/paths.js";
import { tuneForOnePass } from "./one-pass.js";

function checkPlugins(configPath: string): void {
  const messages = pluginMessages(configPath, "emit");
  if (messages.length > 0) throw new SourceError(messages);
}

/**
 * The folder in which to look for TypeScript. Only that compiler can parse the command line, so the project is found by
 * a rough reading.
 */
function projectDirectory(args: readonly string[], isSolution: boolean): string {
  const named = args.filter((argument, index) =>
    isSolution ? !argument.startsWith("-") : /^--?(?:p|project)$/i.test(args[index - 1] ?? ""),
  );
  const configPath = named.map((path) => configPathOf(resolve(path))).find(existsSync);
  return configPath ? dirname(configPath) : process.cwd();
}

export function build(commandLine: string[]): number | undefined {
  if (!mayWatch(commandLine)) tuneForOnePass();
  const isSolution = /^--?(?:b|build)$/i.test(commandLine[0] ?? "");
  const args = commandLine.slice(isSolution ? 1 : 0);
  return loadCompiler(projectDirectory(args, isSolution)).build({ args, isSolution, checkPlugins });
}
