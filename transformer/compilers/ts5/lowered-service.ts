import type ts from "typescript";
import { Syntax } from "../../core/sites/syntax.js";
import { memo } from "../../util/memo.js";
import { writtenLinks } from "../checker/file-links.js";
import { parsedFileOf, type TypeScript } from "./typescript.js";

/** A second language service, over the lowered texts. Every other file is the very tree that the editor's own holds. */
export class LoweredService {
  readonly service: ts.LanguageService;
  private texts: ReadonlyMap<string, string> = new Map();
  private readonly existing = new Map<string, boolean>();
  private version = 0;
  private readonly resolutionHost: ts.ModuleResolutionHost;
  private readonly resolutions: ts.ModuleResolutionCache;
  private readonly parsed = new Map<
    string,
    { readonly file: ts.SourceFile; readonly version: string }
  >();

  constructor(
    private readonly typescript: TypeScript,
    private readonly editorHost: ts.LanguageServiceHost,
    private base: ts.Program,
  ) {
    const host = this.host();
    this.resolutionHost = host;
    this.resolutions = typescript.createModuleResolutionCache(
      host.getCurrentDirectory(),
      (name) => name,
      base.getCompilerOptions(),
    );
    this.service = typescript.createLanguageService(host, this.registry());
  }

  /** Makes the service see these texts, and gives its program. */
  show(base: ts.Program, texts: ReadonlyMap<string, string>): ts.Program {
    this.base = base;
    this.texts = texts;
    this.version++;
    return this.service.getProgram() as ts.Program;
  }

  /** The text of a file that the editor's program does not supply: a lowered one, or the helpers' declarations. */
  private ownText(fileName: string): string | undefined {
    return (
      this.texts.get(fileName) ??
      (this.base.getSourceFile(fileName)
        ? undefined
        : (this.parsed.get(fileName)?.file.text ?? this.editorHost.readFile(fileName)))
    );
  }

  private versionOf(fileName: string): string {
    const text = this.ownText(fileName);
    if (text === undefined) return this.editorHost.getScriptVersion(fileName);
    const known = this.parsed.get(fileName);
    return known?.file.text === text ? known.version : `lowered ${this.version}`;
  }

  private host(): ts.LanguageServiceHost {
    const { editorHost: host, typescript } = this;
    // The editor's host would attach each file that it is asked for to the user's project.
    return {
      getProjectVersion: () => String(this.version),
      getCompilationSettings: () => this.base.getCompilerOptions(),
      getProjectReferences: () => this.base.getProjectReferences(),
      getScriptFileNames: () => [
        ...this.base.getRootFileNames(),
        ...[...this.texts.keys()].filter((fileName) => !this.base.getSourceFile(fileName)),
      ],
      getScriptVersion: (fileName) => this.versionOf(fileName),
      getScriptSnapshot: (fileName) => {
        const text = this.ownText(fileName) ?? this.base.getSourceFile(fileName)?.text;
        return text === undefined ? undefined : typescript.ScriptSnapshot.fromString(text);
      },
      fileExists: (fileName) =>
        this.base.getSourceFile(fileName) !== undefined ||
        memo(this.existing, fileName, () => host.fileExists(fileName)),
      readFile: (fileName) => host.readFile(fileName),
      resolveModuleNameLiterals: (...parameters) => this.resolve(...parameters),
      getScriptKind: (fileName) => this.kindOf(fileName),
      getCurrentDirectory: () => host.getCurrentDirectory(),
      getDefaultLibFileName: (options) => host.getDefaultLibFileName(options),
      useCaseSensitiveFileNames: host.useCaseSensitiveFileNames?.bind(host),
      directoryExists: host.directoryExists?.bind(host),
      getDirectories: host.getDirectories?.bind(host),
      readDirectory: host.readDirectory?.bind(host),
      realpath: host.realpath?.bind(host),
      getNewLine: host.getNewLine?.bind(host),
      getCancellationToken: host.getCancellationToken?.bind(host),
      // As in the editor's own program, a referenced project is seen through its sources and need not be built.
      ...{
        // Without this cache, each program parses a package.json again for every file.
        getModuleResolutionCache: () => this.resolutions,
        useSourceOfProjectReferenceRedirect: () =>
          !this.base.getCompilerOptions().disableSourceOfProjectReferenceRedirect,
      },
    };
  }

  /** Another plugin may serve a file of its own kind as TypeScript. */
  private kindOf(fileName: string): ts.ScriptKind {
    const { ScriptKind, LanguageVariant } = this.typescript;
    const file = /\.(?:[cm]?[jt]sx?|json)$/.test(fileName)
      ? undefined
      : this.base.getSourceFile(fileName);
    if (!file) return this.editorHost.getScriptKind?.(fileName) ?? ScriptKind.Unknown;
    return file.languageVariant === LanguageVariant.JSX ? ScriptKind.TSX : ScriptKind.TS;
  }

  /** An import means what it means in the editor's own program, where another plugin may have resolved it. */
  private resolve(
    ...[literals, importer, reference, options, file]: Parameters<
      NonNullable<ts.LanguageServiceHost["resolveModuleNameLiterals"]>
    >
  ): ts.ResolvedModuleWithFailedLookupLocations[] {
    const { typescript, base } = this;
    const original = base.getSourceFile(importer);
    return literals.map((literal) => {
      const mode = typescript.getModeForUsageLocation(file, literal, options);
      const found = typescript.resolveModuleName(
        literal.text,
        importer,
        options,
        this.resolutionHost,
        this.resolutions,
        reference,
        mode,
      );
      if (found.resolvedModule || !original) return found;
      const { specifiers } = writtenLinks(new Syntax(typescript.SyntaxKind), original, true);
      const same = specifiers.find(
        (specifier) => (specifier as ts.StringLiteral).text === literal.text,
      );
      const target =
        same &&
        base
          .getTypeChecker()
          .getSymbolAtLocation(same)
          ?.declarations?.find(typescript.isSourceFile);
      return target
        ? {
            resolvedModule: {
              resolvedFileName: target.fileName,
              extension: target.isDeclarationFile ? ".d.ts" : ".ts",
            },
          }
        : found;
    });
  }

  private registry(): ts.DocumentRegistry {
    const documentOf: ts.DocumentRegistry["acquireDocumentWithKey"] = (
      fileName,
      _path,
      _settings,
      _key,
      snapshot,
      version,
      kind,
      options,
    ) => {
      if (this.ownText(fileName) === undefined)
        return parsedFileOf(this.base.getSourceFile(fileName)) as ts.SourceFile;
      const known = this.parsed.get(fileName);
      if (known?.version === version) return known.file;
      const file = this.typescript.createLanguageServiceSourceFile(
        fileName,
        snapshot,
        options ?? this.typescript.ScriptTarget.Latest,
        version,
        false,
        kind,
      );
      this.parsed.set(fileName, { file, version });
      return file;
    };
    return {
      ...this.typescript.createDocumentRegistry(),
      acquireDocumentWithKey: documentOf,
      updateDocumentWithKey: documentOf,
      releaseDocumentWithKey() {},
    };
  }
}
