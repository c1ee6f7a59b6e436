// `ts-dunder/editor`: the plugin for tsserver. Whatever is not listed here, the stock service answers from the text as typed.
import type ts from "typescript";
import { HostCompiler, type TypeScript } from "../../compilers/host-compiler.js";
import { unsupportedCompiler } from "../../core/diagnostics.js";
import { entryDiagnostics } from "../config-diagnostics.js";
import { DIAGNOSTICS } from "./diagnostics.js";
import { type Analysis, EditorSession } from "./editor-session.js";
import { EDITS } from "./edits.js";
import { completesByType, INFORMATION } from "./information.js";
import { NAVIGATION, SEARCHES } from "./navigation.js";
import { FIXABLE_CODES } from "./quick-fixes.js";

type Method = (...parameters: unknown[]) => unknown;

function decorate(
  typescript: TypeScript,
  {
    languageService: stock,
    languageServiceHost: host,
    project,
    config,
  }: ts.server.PluginCreateInfo,
): ts.LanguageService {
  const service = { ...stock };
  const compiler = new HostCompiler(typescript);
  const { isSupported } = compiler;
  service.getCompilerOptionsDiagnostics = () => [
    ...stock.getCompilerOptionsDiagnostics(),
    ...(isSupported
      ? entryDiagnostics(compiler, config, project.getCompilerOptions())
      : [
          compiler.diagnostic(
            unsupportedCompiler(typescript.version, "Switch the editor to TypeScript 5.4 to 6.0."),
          ),
        ]),
  ];
  if (!isSupported) return service;

  const session = new EditorSession(compiler, stock, host);
  const analyseFor = (
    method: string,
    fileName: string,
    position: unknown,
  ): Analysis | undefined => {
    if (!session.isNeeded()) return undefined;
    if (method !== "getCompletionsAtPosition")
      return session.analyse(method in SEARCHES ? undefined : fileName);
    const file = stock.getProgram()?.getSourceFile(fileName);
    return file && completesByType(typescript, file, position as number)
      ? session.analyse(fileName, "quick")
      : undefined;
  };
  const methods = service as unknown as Record<string, Method>;
  for (const [name, feature] of Object.entries({
    ...DIAGNOSTICS,
    ...INFORMATION,
    ...NAVIGATION,
    ...SEARCHES,
    ...EDITS,
  })) {
    const plain = methods[name];
    methods[name] = (...parameters) => {
      try {
        const subject = parameters[0] as string | ts.CombinedCodeFixScope;
        const analysis = analyseFor(
          name,
          typeof subject === "string" ? subject : subject.fileName,
          parameters[1],
        );
        if (analysis)
          return (feature as (analysis: Analysis, ...parameters: unknown[]) => unknown)(
            analysis,
            ...parameters,
          );
      } catch (error) {
        if (error instanceof typescript.OperationCanceledException) throw error;
        project.projectService.logger.msg(
          `ts-dunder: ${name} failed, so TypeScript answers alone: ${(error as Error).stack}`,
          typescript.server.Msg.Err,
        );
        session.reset();
      }
      return plain(...parameters);
    };
  }
  // The quick check of the visible part of a long file would flash the stock errors.
  const { getRegionSemanticDiagnostics: checkRegion } = methods;
  methods.getRegionSemanticDiagnostics = (...parameters) =>
    session.isNeeded() ? undefined : checkRegion(...parameters);
  service.getSupportedCodeFixes = (fileName) => [
    ...stock.getSupportedCodeFixes(fileName),
    ...FIXABLE_CODES.map(String),
  ];
  return service;
}

function plugin({ typescript }: { typescript: TypeScript }): ts.server.PluginModule {
  return { create: (info) => decorate(typescript, info) };
}

export = plugin;
