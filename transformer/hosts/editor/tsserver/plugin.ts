// `ts-dunder/editor`: the plugin for tsserver. Whatever is not listed here, the stock service answers from the text as typed.

import type ts from "typescript";
import { HostCompiler, type TypeScript } from "../../../compilers/host-compiler.js";
import { unsupportedCompiler } from "../../../core/diagnostics.js";
import { entryDiagnostics } from "../../../project/config-diagnostics.js";
import { isOurEntry } from "../../../util/plugin-entry.js";
import { completesByType } from "../shared/completion-kind.js";
import { FIXABLE_CODES } from "../shared/quick-fixes.js";
import { DIAGNOSTICS } from "./diagnostics.js";
import { type Analysis, EditorSession } from "./editor-session.js";
import { EDITS } from "./edits.js";
import { INFORMATION } from "./information.js";
import { NAVIGATION, SEARCHES } from "./navigation.js";

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const FOREIGN_PLACE = /"(?:fileName|file)":"[^"]*\.(?![cm]?[jt]sx?"|json")\w+"/;

type Method = (...parameters: unknown[]) => unknown;

function decorate(
  typescript: TypeScript,
  stock: ts.LanguageService,
  { languageServiceHost: host, project, config }: ts.server.PluginCreateInfo,
): ts.LanguageService {
  // Another plugin's service may be a proxy, whose methods a spread would lose.
  const service = Object.fromEntries(
    Object.keys(stock).map((name) => [name, stock[name as keyof typeof stock]]),
  ) as unknown as ts.LanguageService;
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

  // A plugin before this one may map places in its own kind of file, such as `.vue`, which only its service can do.
  const isOuter =
    ((project.getCompilerOptions().plugins ?? []) as unknown[]).findIndex(isOurEntry) > 0;
  const session = new EditorSession(compiler, stock, host);
  const analyseFor = (
    method: string,
    fileName: string,
    position: unknown,
  ): Analysis | undefined => {
    if (!SOURCE_FILE.test(fileName) || !session.isNeeded()) return undefined;
    if (method !== "getCompletionsAtPosition")
      return session.analyse(method in SEARCHES ? undefined : fileName);
    const file = stock.getProgram()?.getSourceFile(fileName);
    return file && completesByType(file.text, position as number)
      ? session.analyse(fileName)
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
        const answer =
          analysis &&
          (feature as (analysis: Analysis, ...parameters: unknown[]) => unknown)(
            analysis,
            ...parameters,
          );
        const mayLeadElsewhere = name in NAVIGATION || name in SEARCHES;
        if (
          analysis &&
          !(mayLeadElsewhere && isOuter && FOREIGN_PLACE.test(JSON.stringify(answer ?? "")))
        )
          return answer;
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
  const created = new WeakMap<ts.server.Project, ts.server.PluginCreateInfo>();
  return {
    create(info) {
      created.set(info.project, info);
      return decorate(typescript, info.languageService, info);
    },
    // This is first called when every plugin is in place. One that came later may have made a service of its own.
    getExternalFiles(project) {
      const info = created.get(project);
      created.delete(project);
      const last = project.getLanguageService(false);
      if (info && !last.getSupportedCodeFixes().includes(String(FIXABLE_CODES[0])))
        Object.assign(last, decorate(typescript, { ...last }, info));
      return [];
    },
  };
}

export = plugin;
