import { type FSWatcher, readdirSync, watch } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isInLibrary } from "../../util/file-names.js";

/** Long enough for an editor to finish saving. */
const QUIET_MILLISECONDS = 40;

/**
 * Reports that something may have changed, and leaves it to the build to find out what. It watches folders, since
 * editors save by replacing files.
 */
export class DirectoryWatcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onChange: () => void) {}

  /** Watches each tree but for its output and packages, and the folder of each file. */
  watch(trees: readonly string[], files: readonly string[], outputs: readonly string[]): void {
    const skipped = new Set(outputs.map((path) => resolve(path)));
    const wanted = new Set(trees.map((path) => resolve(path)));
    for (const directory of wanted) {
      for (const name of subdirectories(directory)) {
        if (name !== "node_modules" && !name.startsWith(".") && !skipped.has(join(directory, name)))
          wanted.add(join(directory, name));
      }
    }
    for (const path of files) if (!isInLibrary(path)) wanted.add(resolve(dirname(path)));
    for (const directory of this.watchers.keys())
      if (!wanted.has(directory)) this.forget(directory);
    const added = [...wanted].filter(
      (directory) => !this.watchers.has(directory) && this.add(directory),
    );
    // A change between the build's read and now had no watcher to see it.
    if (added.length > 0) this.schedule();
  }

  private add(directory: string): boolean {
    try {
      const watcher = watch(directory, (event, name) => {
        // A folder that is removed and made again needs a new watcher.
        if (event === "rename" && name) this.forget(join(directory, name));
        this.schedule();
      });
      this.watchers.set(
        directory,
        watcher.on("error", () => this.forget(directory)),
      );
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
      return false;
    }
  }

  private forget(directory: string): void {
    this.watchers.get(directory)?.close();
    this.watchers.delete(directory);
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, QUIET_MILLISECONDS);
  }
}

function subdirectories(directory: string): string[] {
  try {
    return readdirSync(directory, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? [entry.name] : [],
    );
  } catch {
    return [];
  }
}
