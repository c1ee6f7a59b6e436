import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Reporter } from "../../compilers/build/reporter.js";
import type { Compiler, Message } from "../../compilers/compiler.js";
import { loadCompiler } from "../../compilers/load-compiler.js";
import { warningsOf } from "../../compilers/warnings.js";
import { Lines } from "../../core/mapping.js";
import { anyConfigPathOf, CONFIG_NAMES, findUp } from "../../files/paths.js";
import { Sources } from "../../files/sources.js";
import { pluginMessages } from "../plugin-options.js";
import { PROJECT_FLAG, parseFlags, UsageError } from "./arguments.js";

/** Nothing is written, so referenced projects are read from source and need no build. */
const FOR_CHECKING = {
  noEmit: true,
  noCheck: undefined,
  emitDeclarationOnly: undefined,
  disableSourceOfProjectReferenceRedirect: false,
};

/** The exit code of `tsc --noEmit` for a program with errors. */
const FOUND_ERRORS = 2;

/** The messages of a project and of all that it refers to, those first. */
function* messagesOf(compiler: Compiler, path: string, seen: Set<string>): Generator<Message> {
  if (seen.has(path)) return;
  seen.add(path);
  if (!existsSync(path)) return yield { code: 6053, text: `File '${path}' not found.` };
  const config = compiler.readConfig(path);
  for (const reference of config.references) yield* messagesOf(compiler, reference, seen);
  yield* config.errors;
  yield* pluginMessages(path, "check");
  if (config.fileNames.length === 0) return;
  const session = compiler.open();
  const compilation = session
    .read({ ...config, options: { ...config.options, ...FOR_CHECKING } })
    .compile();
  yield* warningsOf(compilation.files.values());
  yield* compilation.check();
}

function configToCheck(project: string | undefined): string {
  const path =
    project === undefined ? findUp(".", ...CONFIG_NAMES) : anyConfigPathOf(resolve(project));
  if (path && existsSync(path)) return path;
  throw new UsageError(
    project === undefined
      ? "There is no tsconfig.json here or above. Name one with -p, or create one with 'ts-dunder init'."
      : `There is no tsconfig at '${project}'.`,
  );
}

export function check(args: string[]): number {
  const { values } = parseFlags({
    args,
    options: { ...PROJECT_FLAG, pretty: { type: "boolean" } },
  });
  const path = configToCheck(values.project);
  const sources = new Sources();
  const compiler = loadCompiler(dirname(path), sources);
  const reporter = new Reporter(values);
  // Two projects may share a file.
  const printed = new Map<string, Message>();
  for (const message of messagesOf(compiler, path, new Set())) {
    const text = compiler.format(message, reporter.pretty);
    if (!printed.has(text)) reporter.write(text);
    printed.set(text, message);
  }
  compiler.close();
  const errors = [...printed.values()].filter(({ isWarning }) => !isWarning);
  const places = errors.flatMap(({ fileName, start = 0 }) =>
    fileName
      ? { fileName, line: new Lines(sources.read(fileName)).positionOf(start).line + 1 }
      : [],
  );
  reporter.summary(errors.length, places);
  return errors.length > 0 ? FOUND_ERRORS : 0;
}
