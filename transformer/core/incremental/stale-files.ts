// incremental/ works out which decisions still hold after an edit, or in a later process, so that only the others are
// made again.
import type { ImportGraph } from "../import-graph.js";
import { type AfterEdit, EditReach } from "./edit-reach.js";

/** Tracks the files whose decisions have not been verified against the current sources. */
export class StaleFiles {
  private readonly stale = new Set<string>();
  /** Edited files whose dependents have not been marked stale yet, because the edit may not concern them. */
  private readonly edited = new Set<string>();
  private readonly reach = new EditReach();

  add(fileName: string): void {
    this.stale.add(fileName);
  }

  has(fileName: string): boolean {
    return this.stale.has(fileName);
  }

  get signatures(): ReadonlyMap<string, string | undefined> {
    return this.reach.declarations;
  }

  /** An edit from before this process began, with the file's declarations as they were then. */
  noteEarlierEdit(fileName: string, signature: string | undefined): void {
    this.edited.add(fileName);
    this.reach.declarations.set(fileName, signature);
  }

  within(fileNames: ReadonlySet<string>): Set<string> {
    return new Set([...this.stale].filter((fileName) => fileNames.has(fileName)));
  }

  verified(fileNames: Iterable<string>): void {
    for (const fileName of fileNames) this.stale.delete(fileName);
  }

  /** Compares two versions of a project. With no earlier one, every file is stale. */
  noteEdits(
    graph: ImportGraph,
    previous: ImportGraph | undefined,
    hasNewText: (fileName: string) => boolean,
  ): void {
    const lostGlobal = previous?.fileNames.some(
      (fileName) => previous.linksOf(fileName)?.global && !graph.linksOf(fileName)?.global,
    );
    if (!previous || lostGlobal) {
      this.edited.clear();
      this.reach.forgetAll();
      for (const fileName of graph.fileNames) this.stale.add(fileName);
      return;
    }
    for (const fileName of graph.fileNames) {
      const [links, previousLinks] = [graph.linksOf(fileName), previous.linksOf(fileName)];
      const relinked =
        links !== previousLinks && JSON.stringify(links) !== JSON.stringify(previousLinks);
      if (!hasNewText(fileName) && !relinked) continue;
      this.edited.add(fileName);
      this.stale.add(fileName);
      // The same import may now name another file.
      if (relinked) this.reach.forget(fileName);
    }
    for (const fileName of this.edited) if (!graph.linksOf(fileName)) this.edited.delete(fileName);
  }

  /** The edits that a needed file could see, and that have not been passed on yet. */
  editsSeenBy(needed: ReadonlySet<string>, graph: ImportGraph): string[] {
    return [...this.edited].filter((fileName) =>
      [...graph.dependentsOf([fileName])].some((dependent) => needed.has(dependent)),
    );
  }

  /** Marks as stale the dependents that these edits concern. Returns the edited files that had any effect. */
  passOn(edits: readonly string[], edited: AfterEdit): string[] {
    const noticeable = this.reach.noticeable(edits, edited);
    for (const fileName of edits) this.edited.delete(fileName);
    for (const fileName of edited.graph().dependentsOf(noticeable)) {
      this.stale.add(fileName);
      this.reach.forget(fileName);
    }
    return noticeable;
  }

  /** Stores the signatures of these files, so that their next edits need not touch their dependents. */
  remember(fileNames: readonly string[], edited: AfterEdit): void {
    this.reach.remember(fileNames, edited);
  }
}
