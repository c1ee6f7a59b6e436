// A plugin for VS Code's built-in server, which takes every operator for JavaScript's. No setting turns off all that it says.
import type ts from "typescript";
import { servedRootOf } from "./served-root.js";

const SILENCE = {
  getSyntacticDiagnostics: [],
  getSemanticDiagnostics: [],
  getRegionSemanticDiagnostics: undefined,
  getSuggestionDiagnostics: [],
  getQuickInfoAtPosition: undefined,
  getCompletionsAtPosition: undefined,
  getSignatureHelpItems: undefined,
  provideInlayHints: [],
  getEncodedSemanticClassifications: { spans: [], endOfLineState: 0 },
  getDefinitionAndBoundSpan: undefined,
  getTypeDefinitionAtPosition: undefined,
  getImplementationAtPosition: undefined,
  findReferences: undefined,
  getDocumentHighlights: undefined,
  getRenameInfo: { canRename: false, localizedErrorMessage: "" },
  prepareCallHierarchy: undefined,
  getCodeFixesAtPosition: [],
  getApplicableRefactors: [],
};

function create({ languageService }: ts.server.PluginCreateInfo): ts.LanguageService {
  const quietened = Object.entries(SILENCE).map(([name, nothing]) => [
    name,
    (fileName: string, ...rest: unknown[]) =>
      servedRootOf(fileName) ? nothing : Reflect.get(languageService, name)?.(fileName, ...rest),
  ]);
  return { ...languageService, ...Object.fromEntries(quietened) };
}

export = () => ({ create });
