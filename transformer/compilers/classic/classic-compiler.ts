import type ts from "typescript";
import { JAVASCRIPT_FILE } from "../../core/file-names.js";
import type { LowerOptions } from "../../core/lower/file-scope.js";
import { remapOutput } from "../../core/source-maps.js";
import { configPathOf } from "../../files/paths.js";
import { stampOf } from "../../files/source-files.js";
import type { Compilation, Compiler, Config, Message, Session } from "../compiler.js";

import { DiagnosticMapper } from "./diagnostic-mapper.js";
import { ProgramLowerer } from "./program-lowerer.js";
import { createPlainProgram, type TypeScript } from "./typescript.js";

function toMessage(
  typescript: TypeScript,
  { code, messageText, file, start, length = 0 }: ts.Diagnostic,
): Message {
  return {
    code,
    text: typescript.flattenDiagnosticMessageText(messageText, "\n"),
    fileName: file?.fileName,
    start,
    end: start === undefined ? undefined : start + length,
  };
}

/** TypeScript 5 or 6. */
export class ClassicCompiler implements Compiler {
  readonly version: string;
  /** Parsed files by name and options, which projects share: most of them are the default libraries. */
  private readonly parsed = new Map<
    string,
    { readonly stamp: string | undefined; readonly file: ts.SourceFile | undefined }
  >();

  constructor(readonly typescript: TypeScript) {
    this.version = typescript.version;
  }

  readConfig(path: string): Config {
    const { typescript } = this;
    const errors: ts.Diagnostic[] = [];
    const parsed = typescript.getParsedCommandLineOfConfigFile(
      path,
      {},
      { ...typescript.sys, onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error) },
    );
    return this.toConfig(
      parsed
        ? { ...parsed, errors: [...typescript.getConfigFileParsingDiagnostics(parsed)] }
        : { fileNames: [], options: {}, errors },
    );
  }

  makeConfig(directory: string, compilerOptions: object): Config {
    const parsed = this.typescript.parseJsonConfigFileContent(
      { compilerOptions, files: [], references: [] },
      this.typescript.sys,
      directory,
      undefined,
      `${directory}/tsconfig.json`,
    );
    return this.toConfig(parsed);
  }

  resolve(
    { options }: Config,
    specifier: string,
    importer: string,
    isCommonJs: boolean,
  ): string | undefined {
    const { resolveModuleName, sys, ModuleKind } = this.typescript;
    const mode = isCommonJs ? ModuleKind.CommonJS : ModuleKind.ESNext;
    return resolveModuleName(
      specifier,
      importer,
      options as ts.CompilerOptions,
      sys,
      undefined,
      undefined,
      mode,
    ).resolvedModule?.resolvedFileName;
  }

  open(options?: LowerOptions): Session {
    const lowerer = new ProgramLowerer(this.typescript, options);
    return { update: (config) => this.compile(lowerer, config) };
  }

  close(): void {
    this.parsed.clear();
  }

  private toConfig({
    fileNames,
    options,
    projectReferences = [],
    errors,
  }: ts.ParsedCommandLine): Config {
    return {
      fileNames,
      options,
      references: projectReferences.map(({ path }) => configPathOf(path)),
      errors: errors.map((error) => toMessage(this.typescript, error)),
    };
  }

  private hostFor(options: ts.CompilerOptions): ts.CompilerHost {
    const { typescript } = this;
    const host = typescript.createCompilerHost(options);
    const { getSourceFile } = host;
    const settings = JSON.stringify([
      options.target,
      options.module,
      options.moduleDetection,
      options.jsx,
      options.strict,
      options.alwaysStrict,
    ]);
    host.jsDocParsingMode = typescript.JSDocParsingMode.ParseForTypeErrors;
    host.getSourceFile = (fileName, parsing, onError) => {
      const key = `${fileName} ${settings} ${typeof parsing === "object" ? parsing.impliedNodeFormat : ""}`;
      const stamp = stampOf(fileName);
      const known = this.parsed.get(key);
      const file =
        known && known.stamp === stamp ? known.file : getSourceFile(fileName, parsing, onError);
      this.parsed.set(key, { stamp, file });
      return file;
    };
    return host;
  }

  private compile(lowerer: ProgramLowerer, config: Config): Compilation {
    const { typescript } = this;
    const options = config.options as ts.CompilerOptions;
    const host = this.hostFor(options);
    // With no old program every import is resolved anew, so a file that was added or moved cannot be missed.
    const base = createPlainProgram(typescript, { rootNames: config.fileNames, options, host });
    const lowering = lowerer.analyse(base, host);
    const { files, view } = lowering;
    return {
      ...lowering,
      syntaxErrors: (fileName) =>
        base
          .getSyntacticDiagnostics(base.getSourceFile(fileName))
          .map((error) => toMessage(typescript, error)),
      typeErrors() {
        const { program } = view();
        const errors = new DiagnosticMapper(base, files).merge(
          [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()],
          files.keys(),
        );
        return typescript
          .sortAndDeduplicateDiagnostics(errors)
          .map((error) => toMessage(typescript, error));
      },
      javascript(fileName) {
        const { program } = view();
        const file = program.getSourceFile(fileName) as ts.SourceFile;
        let code: string | undefined;
        program.emit(file, (name, text) => {
          if (JAVASCRIPT_FILE.test(name)) code = remapOutput(name, text, [files.get(fileName)]);
        });
        // The compiler emits nothing for a file that it takes for a library's.
        code ??= remapOutput(
          fileName,
          typescript.transpileModule(file.text, {
            fileName,
            compilerOptions: {
              ...options,
              module: lowering.project.isCommonJs(fileName)
                ? typescript.ModuleKind.CommonJS
                : typescript.ModuleKind.ESNext,
              moduleResolution: undefined,
            },
          }).outputText,
          [files.get(fileName)],
        );
        return code;
      },
    };
  }
}
