import type ts from "typescript";
import type { TypeScript } from "../../compilers/classic/typescript.js";
import { memo } from "../../core/memo.js";

/** A second language service, over the lowered texts. Every other file is the very tree that the editor's own holds. */
export class LoweredService {
  readonly service: ts.LanguageService;
  private texts: ReadonlyMap<string, string> = new Map();
  private readonly existing = new Map<string, boolean>();
  private version = 0;
  private readonly parsed = new Map<
    string,
    { readonly file: ts.SourceFile; readonly version: string }
  >();

  constructor(
    private readonly typescript: TypeScript,
    private readonly editorHost: ts.LanguageServiceHost,
    private base: ts.Program,
  ) {
    this.service = typescript.createLanguageService(this.host(), this.registry());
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
        useSourceOfProjectReferenceRedirect: () =>
          !this.base.getCompilerOptions().disableSourceOfProjectReferenceRedirect,
      },
    };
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
        return this.base.getSourceFile(fileName) as ts.SourceFile;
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
