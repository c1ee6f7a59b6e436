// `ts-dunder/transformer`: the program transformer for ts-patch.

import type ts from "typescript";
import {
  HostCompiler,
  type ProgramLowerer,
  type TypeScript,
} from "../../compilers/host-compiler.js";
import { badOptionValue, SetupError, unsupportedCompiler } from "../../core/diagnostics.js";
import { addOptionsDiagnostics, entryDiagnostics } from "../../project/config-diagnostics.js";
import { printLines, warningLines } from "../../project/source-error.js";

/** A watcher keeps one host for its project, and a solution builder one for all of its projects. */
const lowerers = new WeakMap<object, Map<unknown, ProgramLowerer>>();

function lowererFor(
  compiler: HostCompiler,
  host: ts.CompilerHost,
  options: ts.CompilerOptions,
): ProgramLowerer {
  const isWatching =
    options.watch === true || process.argv.some((argument) => /^(?:-w|--watch)$/i.test(argument));
  if (!isWatching) return compiler.lowerer();
  const byProject = lowerers.get(host) ?? new Map<unknown, ProgramLowerer>();
  const lowerer = byProject.get(options.configFilePath) ?? compiler.lowerer();
  lowerers.set(host, byProject.set(options.configFilePath, lowerer));
  return lowerer;
}

function transformer(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  entry: Record<string, unknown>,
  extras: { ts: TypeScript },
): ts.Program {
  // Without `transformProgram`, ts-patch passes (program, config, extras) and expects a source transformer.
  if (!extras)
    throw new SetupError(
      badOptionValue(
        "transformProgram",
        'true: add "transformProgram": true to the entry in tsconfig.json',
      ),
    );
  const { ts: typescript } = extras;
  const compiler = new HostCompiler(typescript);
  const options = program.getCompilerOptions();
  if (!compiler.isSupported) {
    const problem = unsupportedCompiler(
      typescript.version,
      "Install typescript@5 or typescript@6, or build with 'ts-dunder build' on TypeScript 7.1.",
    );
    addOptionsDiagnostics(program, [compiler.diagnostic(problem)]);
    program.emit = () => ({ emitSkipped: true, diagnostics: [] });
    return program;
  }
  const compilerHost = host ?? typescript.createCompilerHost(options);
  if (compilerHost.getCancellationToken) return lowerOnEmit(compiler, program, compilerHost);
  const { program: lowered, files } = lowererFor(compiler, compilerHost, options).lower(
    program,
    compilerHost,
  );
  for (const line of [...files.values()].flatMap(warningLines))
    typescript.sys.write(line + typescript.sys.newLine);
  addOptionsDiagnostics(lowered, entryDiagnostics(compiler, entry, options));
  return lowered;
}

/**
 * A language service crashes on source files that it did not make. So its program stays as it is, and only what it
 * emits is lowered.
 */
function lowerOnEmit(
  compiler: HostCompiler,
  program: ts.Program,
  host: ts.CompilerHost,
): ts.Program {
  const { emit } = program;
  let lowered: ReturnType<ProgramLowerer["lower"]> | undefined;
  program.emit = (...parameters) => {
    const [file, , , onlyDeclarations] = parameters;
    // The service emits declarations for its own ends, such as finding the files that an edit affects.
    if (onlyDeclarations) return emit(...parameters);
    lowered ??= compiler.lowerer().lower(program, {
      ...host,
      getSourceFile: compiler.typescript.createCompilerHost(program.getCompilerOptions())
        .getSourceFile,
    });
    printLines(warningLines(file && lowered.files.get(file.fileName)));
    return lowered.program === program ? emit(...parameters) : lowered.program.emit(...parameters);
  };
  return program;
}

export = transformer;
