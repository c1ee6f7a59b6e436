import type ts from "typescript";
import { createPlainProgram, type TypeScript } from "./typescript.js";

/** A host may ask for referenced projects to be read from source, as a watcher's can. */
export type SourceReadingHost = ts.CompilerHost &
  Pick<ts.WatchCompilerHost<ts.BuilderProgram>, "useSourceOfProjectReferenceRedirect">;

/** The members of a compiler host that a derived program may use as they are. */
const FORWARDED = [
  "fileExists",
  "readFile",
  "directoryExists",
  "getDirectories",
  "realpath",
  "readDirectory",
  "getCurrentDirectory",
  "getCanonicalFileName",
  "useCaseSensitiveFileNames",
  "getDefaultLibFileName",
  "getDefaultLibLocation",
  "getNewLine",
  "writeFile",
  "getEnvironmentVariable",
  "getParsedCommandLine",
  "getModuleResolutionCache",
  "resolveModuleNameLiterals",
  "resolveModuleNames",
  "resolveTypeReferenceDirectiveReferences",
  "resolveTypeReferenceDirectives",
  "createHash",
  "useSourceOfProjectReferenceRedirect",
] as const satisfies (keyof SourceReadingHost)[];

/** Makes programs that share every untouched file, parsed and bound, with the user's own program. */
export class DerivedPrograms {
  private readonly parsed = new Map<
    string,
    { readonly original: ts.SourceFile | undefined; readonly file: ts.SourceFile }
  >();

  constructor(private readonly typescript: TypeScript) {}

  /** Forgets the files that are no longer lowered. */
  retain(fileNames: ReadonlyMap<string, unknown>): void {
    for (const fileName of this.parsed.keys())
      if (!fileNames.has(fileName)) this.parsed.delete(fileName);
  }

  derive(
    base: ts.Program,
    host: SourceReadingHost,
    texts: ReadonlyMap<string, string>,
    purpose: "guess" | "verify",
  ): ts.Program {
    const derivedHost = Object.fromEntries(
      FORWARDED.flatMap((name) => (host[name] ? [[name, host[name].bind(host)]] : [])),
    ) as unknown as ts.CompilerHost;
    derivedHost.jsDocParsingMode = host.jsDocParsingMode;
    derivedHost.getSourceFile = (fileName, options, onError) => {
      const original = base.getSourceFile(fileName);
      const text = texts.get(original?.fileName ?? fileName);
      if (text === undefined) return original ?? host.getSourceFile(fileName, options, onError);
      const known = this.parsed.get(fileName);
      if (known && known.original === original && known.file.text === text) return known.file;
      const file = this.typescript.createSourceFile(fileName, text, options);
      if (purpose === "verify") this.parsed.set(fileName, { original, file });
      return file;
    };
    const added = [...texts.keys()].filter((fileName) => !base.getSourceFile(fileName));
    return createPlainProgram(this.typescript, {
      rootNames: [...base.getRootFileNames(), ...added],
      options: base.getCompilerOptions(),
      projectReferences: base.getProjectReferences(),
      configFileParsingDiagnostics: base.getConfigFileParsingDiagnostics(),
      host: derivedHost,
      oldProgram: base,
    });
  }
}
