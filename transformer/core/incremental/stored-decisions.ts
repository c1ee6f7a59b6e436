// Keeps decisions on disk for later processes. They hold if nothing that their file can see has changed, and otherwise
// they serve as a guess.

import { once } from "../../util/memo.js";
import type { Decision } from "../decide/decision.js";
import type { FileProblem } from "../diagnostics.js";
import type { FileState, StoredText } from "../lower/file-state.js";
import type { ProjectState } from "../lower/project-state.js";
import type { Site } from "../sites/site.js";
import { carryOver } from "./carry-over.js";
import { contentKeys, type Digest } from "./content-keys.js";
import { FEW_FILES } from "./edit-reach.js";

export interface Store {
  keyOf: Digest;
  digestOf(text: string): string;
  read<Value>(key: string): Value | undefined;
  write(key: string, value: unknown): void;
}

interface StoredResult {
  readonly key: string;
  /** Each with its site's index, and enough of the site to find it again after an edit. */
  readonly decisions: readonly [number, Decision, Pick<Site, "at" | "kind">][];
  readonly lowered: StoredText | undefined;
  readonly warnings: readonly FileProblem[];
  /** The file's declarations, if it had just been edited. */
  readonly signature?: string;
}

type KeyOf = (file: FileState) => string;

interface Entry {
  readonly text: string;
  /** The latest comes first. Hosts differ in their options, so each has a result of its own. */
  readonly results: readonly StoredResult[];
}

export interface Restored {
  /** The files whose decisions hold, unless one of the edits turns out to concern them. */
  readonly verified: readonly string[];
  /** The few files whose texts have changed since, each with its declarations as the others last saw them. */
  readonly edits: ReadonlyMap<string, string | undefined>;
}

interface TextFacts {
  readonly text: string;
  readonly libraries: readonly string[];
  digest(): string;
}

const RESULTS_KEPT = 4;

/** One such directive, in any file, changes the default libraries of the whole program. */
const LIBRARY_REFERENCE = /\/\/\/\s*<reference\s+lib=.*/g;

export class StoredDecisions {
  /**
   * The files that had no stored result, and will get one once they are verified. A file that is edited after that is
   * not stored again.
   */
  private readonly wanted = new Map<string, Entry | undefined>();
  private readonly facts = new Map<string, TextFacts>();
  private keys: { state: ProjectState; of: KeyOf } | undefined;

  constructor(
    private readonly store: Store,
    private readonly compilerVersion: string,
  ) {}

  restore(state: ProjectState, files: readonly FileState[]): Restored {
    const entries = new Map(
      files.map((file) => [file, this.store.read<Entry>(this.entryKey(file.fileName))]),
    );
    const changed = [...entries].flatMap(([file, entry]) =>
      entry && entry.text !== file.text ? { file, entry } : [],
    );
    const edited = changed.length <= FEW_FILES ? changed : [];
    const keyBefore =
      edited.length > 0 &&
      this.keysOf(state, new Map(edited.map(({ file, entry }) => [file.fileName, entry.text])));
    const resultBefore = (file: FileState): StoredResult | undefined =>
      entries.get(file)?.results.find(({ key }) => keyBefore && key === keyBefore(file));

    const verified = [...entries].flatMap(([file, entry]) => {
      const { fileName, text } = file;
      const current = entry?.text === text ? entry : undefined;
      const exact = current?.results.find(({ key }) => key === this.keyOf(state, file));
      if (!exact) this.wanted.set(fileName, current);
      const result = exact ?? (current && resultBefore(file));
      if (result) {
        file.restore(result.decisions, result.lowered);
        file.warnings = result.warnings;
        return fileName;
      }
      const guessed = entry?.results[0].decisions.map(([, decision, site]): [Site, Decision] => [
        site as Site,
        decision,
      ]);
      if (entry) file.apply(carryOver(entry.text, new Map(guessed), file.source));
      return [];
    });
    return {
      verified,
      edits: new Map(edited.map(({ file }) => [file.fileName, resultBefore(file)?.signature])),
    };
  }

  save(
    state: ProjectState,
    isVerified: (fileName: string) => boolean,
    signatures: ReadonlyMap<string, string | undefined>,
  ): void {
    for (const [fileName, earlier] of this.wanted) {
      const file = state.files.get(fileName);
      if (!isVerified(fileName) || !this.wanted.delete(fileName) || !file) continue;
      const { sites, text } = file.source;
      const decisions = sites.flatMap((site, index): StoredResult["decisions"] => {
        const decision = file.decisions.get(site);
        const name = "name" in site ? { name: site.name } : {};
        return decision
          ? [
              [
                index,
                decision,
                { at: { start: site.at.start, end: site.at.end }, kind: site.kind, ...name },
              ],
            ]
          : [];
      });
      const result = {
        key: this.keyOf(state, file),
        decisions,
        lowered: file.lowered && {
          text: file.lowered.text,
          segments: file.lowered.offsets.segments.map(({ site: _, ...rest }) => rest),
        },
        warnings: file.warnings,
        signature: signatures.get(fileName),
      };
      const others = earlier?.text === text ? earlier.results : [];
      this.store.write(this.entryKey(fileName), {
        text,
        results: [result, ...others].slice(0, RESULTS_KEPT),
      });
    }
  }

  private entryKey(fileName: string): string {
    return this.store.keyOf("decisions", fileName);
  }

  private keyOf(state: ProjectState, file: FileState): string {
    if (this.keys?.state !== state) this.keys = { state, of: this.keysOf(state) };
    return this.keys.of(file);
  }

  /** It is cached by text, because a host with a focus reads the project again for each file that it is asked for. */
  private factsOf(fileName: string, text: string): TextFacts {
    if (this.facts.get(fileName)?.text !== text)
      this.facts.set(fileName, {
        text,
        libraries: text.match(LIBRARY_REFERENCE) ?? [],
        digest: once(() => this.store.digestOf(text)),
      });
    return this.facts.get(fileName) as TextFacts;
  }

  /** `earlier` gives the keys as they were when some files had other texts. */
  private keysOf({ project, graph }: ProjectState, earlier = new Map<string, string>()): KeyOf {
    const { store } = this;
    const facts = new Map(
      graph.fileNames.map((each) => [
        each,
        this.factsOf(each, earlier.get(each) ?? project.text(each)),
      ]),
    );
    const libraries = [...facts.values()].flatMap((each) => each.libraries);
    const setting = store.keyOf(this.compilerVersion, JSON.parse(project.configuration), libraries);
    const keyOf = contentKeys(
      graph,
      (fileName) => facts.get(fileName)?.digest(),
      (...parts) => store.keyOf(...parts),
    );
    return ({ fileName, style }) => setting + keyOf(fileName) + style;
  }
}
