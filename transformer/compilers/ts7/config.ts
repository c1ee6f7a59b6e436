// Reads a tsconfig as tsc 7 does. Its API leaves out syntax errors, the command line, and the places of option errors.
import { existsSync } from "node:fs";
import type { Sync, Ts7 } from "./api.js";

const NO_INPUTS = 18003;

/** The options that change which files `include` finds. */
const SELECTING = ["allowJs", "checkJs", "resolveJsonModule", "outDir", "declarationDir"];

/**
 * Asks the project that the compiler itself makes from a tsconfig. That costs a program, so it is done only when there
 * is an error to report.
 */
function askConfigured(
  { api }: Ts7,
  path: string,
  ask: (program: Sync.Program) => readonly Sync.Diagnostic[],
): readonly Sync.Diagnostic[] {
  const snapshot = api.createSnapshot({
    openProjects: [path],
    fileNotifications: { invalidateAll: true },
  });
  const program = snapshot.getConfiguredProject(path)?.program;
  const diagnostics = program ? ask(program) : [];
  snapshot.dispose();
  return diagnostics;
}

export function readTs7Config(
  ts7: Ts7,
  path: string,
  command?: Sync.ParsedCommandLine,
): Sync.ParsedCommandLine {
  const { api, sync } = ts7;
  const config = api.parseConfigFile(path);
  const { config: json, error } = api.readConfigFile(path);
  const syntaxErrors = error
    ? [error, ...askConfigured(ts7, path, (program) => program.getConfigFileParsingDiagnostics())]
    : [];
  const errors = sync.sortAndDeduplicateDiagnostics([...syntaxErrors, ...config.errors]);
  if (!command) return { ...config, errors: [...errors] };

  // `--outDir null` takes an option away.
  const removed = Object.entries(command.raw ?? {}).flatMap(([name, value]) =>
    value === null ? [[name, undefined]] : [],
  );
  const overrides = { ...Object.fromEntries(removed), ...command.options, project: undefined };
  const options = { ...config.options, ...overrides };
  const selecting = SELECTING.filter((name) => name in overrides);
  if (selecting.length === 0) return { ...config, options, errors: [...errors] };
  const { compilerOptions, ...rest } = (json ?? {}) as { compilerOptions?: object };
  const selected = api.parseJsonConfigFileContent(
    {
      ...rest,
      compilerOptions: {
        ...compilerOptions,
        ...Object.fromEntries(selecting.map((name) => [name, overrides[name] ?? null])),
      },
    },
    { configFileName: path },
  );
  const isAboutInputs = ({ code }: Sync.Diagnostic): boolean => code === NO_INPUTS;
  return {
    ...config,
    options,
    fileNames: selected.fileNames,
    errors: [
      ...errors.filter((each) => !isAboutInputs(each)),
      ...selected.errors.filter(isAboutInputs),
    ],
  };
}

/**
 * A program that we make has no tsconfig, so its errors about options have no place. This takes their places from the
 * compiler's own project.
 */
export function placedInConfig(
  ts7: Ts7,
  program: Sync.Program,
  diagnostics: readonly Sync.Diagnostic[],
): Sync.Diagnostic[] {
  const path = program.getCompilerOptions().configFilePath;
  if (!path || diagnostics.every(({ fileName }) => fileName) || !existsSync(path))
    return [...diagnostics];
  const placed = askConfigured(ts7, path, (configured) => configured.getProgramDiagnostics());
  return diagnostics.flatMap((diagnostic) => {
    const matches = placed.filter(
      ({ code, text }) =>
        !diagnostic.fileName && code === diagnostic.code && text === diagnostic.text,
    );
    return matches.length > 0 ? matches : diagnostic;
  });
}
