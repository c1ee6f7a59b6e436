import type { Sync, Ts7 } from "./api.js";

/**
 * Each snapshot is a layer of texts over the one before. After this many, the next starts from the user's snapshot
 * again.
 */
const MAX_LAYERS = 32;

/** The snapshots in which some files have other texts. Each is made from the last, so only what differs travels. */
export class DerivedSnapshots {
  /** Kept until the next one exists, so that the compiler can reuse the files that it parsed. */
  private snapshot: Sync.Snapshot | undefined;
  /** The files that may differ from the user's own snapshot. One that was edited since has no known text. */
  private texts = new Map<string, string | undefined>();
  private layers = MAX_LAYERS;

  constructor(private readonly ts7: Ts7) {}

  /** Notes that the user's own snapshot has changed in these files. With undefined, any file may have changed. */
  noteEdits(fileNames: readonly string[] | undefined): void {
    if (!fileNames) this.layers = MAX_LAYERS;
    for (const fileName of fileNames ?? [])
      if (!this.texts.has(fileName)) this.texts.set(fileName, undefined);
  }

  derive(
    base: Sync.Snapshot,
    texts: ReadonlyMap<string, string>,
    ownText: (fileName: string) => string | undefined,
    reconfigurePrograms?: Parameters<Sync.Snapshot["update"]>[0]["reconfigurePrograms"],
  ): Sync.Snapshot {
    const previous = this.snapshot;
    const restored = [...this.texts.keys()].filter((fileName) => !texts.has(fileName));
    const isLayered =
      previous &&
      this.layers < MAX_LAYERS &&
      !reconfigurePrograms &&
      restored.every((fileName) => ownText(fileName) !== undefined);
    const layer: [string, string][] = isLayered
      ? [
          ...[...texts].filter(([fileName, text]) => this.texts.get(fileName) !== text),
          ...restored.map((fileName): [string, string] => [fileName, ownText(fileName) as string]),
        ]
      : [...texts];
    this.snapshot = (isLayered ? previous : base).update({
      fileSystem: this.ts7.fs.createFileSystemLayer(layer),
      reconfigurePrograms,
      ensurePrograms: true,
    });
    previous?.dispose();
    this.texts = new Map(texts);
    this.layers = reconfigurePrograms ? MAX_LAYERS : isLayered ? this.layers + 1 : 0;
    return this.snapshot;
  }
}
