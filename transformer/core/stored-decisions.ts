// Decisions that outlive a process. They are exact if nothing that their file can see has changed, and else a guess.
import { contentKeys, type Digest } from "./content-keys.js";
import type { Decision } from "./decide/decision.js";
import type { FileProblem } from "./diagnostics.js";
import { carryOver, type FileState } from "./file-state.js";
import type { Survey } from "./settle.js";
import type { Site } from "./sites/site.js";

export interface Store {
  keyOf: Digest;
  read<Value>(key: string): Value | undefined;
  write(key: string, value: unknown): void;
}

interface Verdict {
  readonly key: string;
  /** Each with its site's index, and enough of the site to find it again after an edit. */
  readonly decisions: readonly [number, Decision, Pick<Site, "at" | "kind">][];
  readonly warnings: readonly FileProblem[];
}

interface Entry {
  readonly text: string;
  /** The latest first. Hosts differ in their options, and each has a verdict of its own. */
  readonly verdicts: readonly Verdict[];
}

const VERDICTS_KEPT = 4;

/** It changes the default libraries of the whole program, from any file. */
const LIBRARY_REFERENCE = /\/\/\/\s*<reference\s+lib=.*/g;

export class StoredDecisions {
  /** The files that were looked up in vain, and are not verified yet. A file that is edited later is not stored again. */
  private readonly wanted = new Map<string, Entry | undefined>();
  private readonly digests = new Map<
    string,
    { text: string; digest: string; libraries: string[] }
  >();
  private keys: { survey: Survey; of: (fileName: string) => string } | undefined;

  constructor(
    private readonly store: Store,
    private readonly compilerVersion: string,
  ) {}

  /** Gives the files whose decisions are now exact. */
  restore(survey: Survey, files: readonly FileState[]): string[] {
    return files.flatMap((file) => {
      const { fileName, sites, text } = file.source;
      if (sites.length === 0) return [];
      const entry = this.store.read<Entry>(this.entryKey(fileName));
      const exact = entry?.verdicts.find(({ key }) => key === this.keyOf(survey, file));
      if (exact) {
        file.apply(new Map(exact.decisions.map(([index, decision]) => [sites[index], decision])));
        file.warnings = exact.warnings;
        return fileName;
      }
      this.wanted.set(fileName, entry?.text === text ? entry : undefined);
      const guessed = entry?.verdicts[0].decisions.map(([, decision, site]): [Site, Decision] => [
        site as Site,
        decision,
      ]);
      if (entry) file.apply(carryOver(entry.text, new Map(guessed), file.source));
      return [];
    });
  }

  save(survey: Survey, verified: Iterable<string>): void {
    for (const fileName of verified) {
      const [file, earlier] = [survey.files.get(fileName), this.wanted.get(fileName)];
      if (!this.wanted.delete(fileName) || !file) continue;
      const { sites, text } = file.source;
      const decisions = sites.flatMap((site, index): Verdict["decisions"] => {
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
      const verdict = { key: this.keyOf(survey, file), decisions, warnings: file.warnings };
      const others = earlier?.text === text ? earlier.verdicts : [];
      this.store.write(this.entryKey(fileName), {
        text,
        verdicts: [verdict, ...others].slice(0, VERDICTS_KEPT),
      });
    }
  }

  private entryKey(fileName: string): string {
    return this.store.keyOf("decisions", fileName);
  }

  private keyOf(survey: Survey, { source }: FileState): string {
    if (this.keys?.survey !== survey) {
      const { project, graph } = survey;
      const { store, digests } = this;
      for (const fileName of graph.fileNames) {
        const text = project.text(fileName);
        if (digests.get(fileName)?.text !== text)
          digests.set(fileName, {
            text,
            digest: store.keyOf(text),
            libraries: text.match(LIBRARY_REFERENCE) ?? [],
          });
      }
      const libraries = graph.fileNames.flatMap(
        (fileName) => digests.get(fileName)?.libraries ?? [],
      );
      const setting = store.keyOf(
        this.compilerVersion,
        JSON.parse(project.configuration),
        libraries,
      );
      const keyOf = contentKeys(
        graph,
        (fileName) => digests.get(fileName)?.digest,
        (...parts) => store.keyOf(...parts),
      );
      this.keys = { survey, of: (fileName) => setting + keyOf(fileName) };
    }
    return this.keys.of(source.fileName) + source.style;
  }
}
