import { namePattern } from "../../util/name-pattern.js";
import type { ImportGraph } from "../import-graph.js";
import type { Project, View } from "../types.js";

/**
 * Emitting declarations to compare them pays only for files that will be edited again. A person edits about this many
 * at a time.
 */
export const FEW_FILES = 4;

const PRIVATE_MEMBER = /\bprivate (?:(?:static|readonly|get|set|accessor) )*([\w$]+)/g;

/** The sources after an edit. The graph and the view are made only if they are needed. */
export interface AfterEdit {
  readonly project: Project;
  graph(): ImportGraph;
  view(): View;
  /** The results that a file hands on, as text, if its declarations may not show them. `isHidden` says that those hold `any`. */
  resultsLeaving(fileName: string, isHidden: boolean): string;
}

/** Tells whether an edit concerns other files. One that leaves a file's declarations as they were does not. */
export class EditReach {
  /** `declarations` are those of edited files, as their dependents last saw them. */
  constructor(readonly declarations = new Map<string, string | undefined>()) {}

  knows(fileNames: readonly string[]): boolean {
    return fileNames.every((fileName) => this.declarations.get(fileName) !== undefined);
  }

  /** Those of the edited files whose edit another file could notice. */
  noticeable(fileNames: readonly string[], edited: AfterEdit): string[] {
    if (!this.knows(fileNames)) return [...fileNames];
    return fileNames.filter((fileName) => {
      const declarations = signatureOf(fileName, edited);
      if (declarations === undefined || declarations !== this.declarations.get(fileName))
        return true;
      return mayReachPrivateMembers(fileName, declarations, edited);
    });
  }

  /** Stores the signatures of these files, so that their next edits can be compared with them. */
  remember(fileNames: readonly string[], edited: AfterEdit): void {
    const isWorthwhile = fileNames.length <= FEW_FILES;
    for (const fileName of fileNames)
      this.declarations.set(fileName, isWorthwhile ? signatureOf(fileName, edited) : undefined);
  }

  forget(fileName: string): void {
    this.declarations.delete(fileName);
  }

  forgetAll(): void {
    this.declarations.clear();
  }
}

/** An `any` in declarations may stand for what an overloaded operator returned. */
export function mayHideResults(declarations: string): boolean {
  return /\bany\b/.test(declarations);
}

function signatureOf(fileName: string, edited: AfterEdit): string | undefined {
  const declarations = edited.view().declarations(fileName);
  return (
    declarations && declarations + edited.resultsLeaving(fileName, mayHideResults(declarations))
  );
}

/** Declarations omit the types of private members, which `object["name"]` can still reach. */
function mayReachPrivateMembers(
  fileName: string,
  declarations: string,
  { project, graph }: AfterEdit,
): boolean {
  const names = Array.from(declarations.matchAll(PRIVATE_MEMBER), ([, name]) => namePattern(name));
  if (names.length === 0) return false;
  const quoted = new RegExp(`["'\`](?:${names.join("|")})["'\`]`);
  return [...graph().dependentsOf([fileName])].some((dependent) =>
    quoted.test(project.text(dependent)),
  );
}
