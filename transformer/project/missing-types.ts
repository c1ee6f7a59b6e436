// Reports the imports of types that lead nowhere, for the hosts that check only operators.
import { isBuiltin } from "node:module";
import type { Message } from "../compilers/compiler.js";
import { ImportGraph } from "../core/import-graph.js";
import { reportOf } from "../core/report.js";
import { declaredMethods } from "../core/sites/declared-methods.js";
import type { Project } from "../core/types.js";
import { missingTypesIn } from "../core/warnings/missing-types.js";
import { isInLibrary } from "../util/file-names.js";
import { once } from "../util/memo.js";
import { messageLine, SourceError } from "./source-error.js";

function messagesOf(project: Project): Message[] {
  const { fileNames, strict } = project;
  if (!fileNames.some((each) => declaredMethods(project.text(each)).length > 0)) return [];
  return fileNames.flatMap((fileName) => {
    if (isInLibrary(fileName)) return [];
    const text = project.text(fileName);
    // Node's own modules have no tagged types.
    const found = missingTypesIn(project, fileName, (specifier) => !isBuiltin(specifier));
    const findings = { fileName, text, strict, problems: [], warnings: found, refusedSpans: [] };
    const { problems, warnings } = reportOf(findings);
    return [...problems, ...warnings].map(({ code, message, start, end }) => ({
      code,
      text: message,
      fileName,
      start,
      end,
      isWarning: problems.length === 0,
    }));
  });
}

/** The missing types of a project, as it was read at one time. */
export class MissingTypes {
  private readonly messages: readonly Message[];
  private readonly graph: () => ImportGraph;

  /** `toOriginal` moves a message from a component's virtual text to the user's, or drops it. */
  constructor(
    project: Project,
    private readonly toOriginal: (message: Message) => Message | undefined = (message) => message,
  ) {
    this.messages = messagesOf(project);
    this.graph = once(() => ImportGraph.of(project));
  }

  get isEmpty(): boolean {
    return this.messages.length === 0;
  }

  /**
   * The warnings about the types that a file can see, less those in `reported`, to which they are added. A file that
   * holds only types is never loaded, so its importers must speak for it. Under `"strict": "all"` this throws.
   */
  warningsFor(fileName: string, reported: Set<string>): string[] {
    if (this.isEmpty) return [];
    const seen = this.graph().dependenciesOf([fileName]);
    const messages = this.messages
      .filter((message) => seen.has(message.fileName as string))
      .flatMap((message) => this.toOriginal(message) ?? []);
    if (messages.some(({ isWarning }) => !isWarning)) throw new SourceError(messages);
    return messages.map(messageLine).filter((line) => !reported.has(line) && reported.add(line));
  }
}
