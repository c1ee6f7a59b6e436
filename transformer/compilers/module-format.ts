// Whether a file is CommonJS or an ES module. The emitter, the loader and the prologue must agree.

/** `ModuleKind` and `ScriptTarget`, which every supported compiler numbers alike. */
const COMMONJS = 1;
const NODE16 = 100;
const NODENEXT = 199;
const ES2015_TARGET = 2;

export interface FormatFacts {
  readonly compilerVersion: string;
  readonly options: { readonly module?: number; readonly target?: number };
  /** Whether the package.json nearest to the file says `"type": "module"`. */
  isInModulePackage(): boolean;
}

/** The format that a file's extension fixes, if it does. */
export function formatByExtension(fileName: string): "commonjs" | "module" | undefined {
  const letter = /\.([cm])[jt]s$/.exec(fileName)?.[1];
  return letter === undefined ? undefined : letter === "c" ? "commonjs" : "module";
}

export function isCommonJs(fileName: string, facts: FormatFacts): boolean {
  const fixed = formatByExtension(fileName);
  if (fixed) return fixed === "commonjs";
  const { module, target = 0 } = facts.options;
  if (module === undefined) return facts.compilerVersion.startsWith("5.") && target < ES2015_TARGET;
  return module >= NODE16 && module <= NODENEXT ? !facts.isInModulePackage() : module === COMMONJS;
}
