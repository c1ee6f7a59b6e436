// All that decides which files a project has and what its imports name, apart from the texts of those files.
import { type Dirent, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { posix } from "node:path";
import { isInLibrary } from "./file-names.js";
import { configChainOf } from "./tsconfig-file.js";

export interface ResolutionRoots {
  readonly tsconfigs: readonly string[];
  /** The folders that have a file of the program. */
  readonly folders: readonly string[];
  readonly outputFolders: readonly string[];
}

const SOURCE_NAME = /\.(?:[cm]?[jt]sx?|vue|svelte)$|^(?:package|[jt]sconfig.*)\.json$/;

/** A tool may put a module beside its configuration for as long as it takes to load it. */
const PASSING_NAME = /\.timestamp-\d|\.bundled_/;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(
      ({ name }) => !name.startsWith(".") && !PASSING_NAME.test(name),
    );
  } catch {
    return [];
  }
}

function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** A link is listed with its target, since that is all that an upgrade by pnpm changes. */
function nameOf(folder: string, entry: Dirent): string {
  return entry.isSymbolicLink()
    ? `${folder}/${entry.name} ${readlinkSync(`${folder}/${entry.name}`)}`
    : `${folder}/${entry.name}`;
}

function sourcesIn(folder: string, descends: (folder: string) => boolean): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.name === "node_modules") return [];
    if (entry.isDirectory()) return descends(path) ? sourcesIn(path, descends) : [];
    return entry.isSymbolicLink() || SOURCE_NAME.test(entry.name) ? nameOf(folder, entry) : [];
  });
}

function packagesIn(modules: string): string[] {
  return entriesOf(modules).flatMap((entry) =>
    entry.name.startsWith("@") ? packagesIn(`${modules}/${entry.name}`) : nameOf(modules, entry),
  );
}

/** The folder listings and manifests, as plain data that is compared as a whole. */
export function resolutionState({ tsconfigs, folders, outputFolders }: ResolutionRoots): unknown {
  const trees = [...new Set(tsconfigs.map(posix.dirname))];
  const above = new Set([...folders, ...trees]);
  for (const folder of above) above.add(posix.dirname(folder));
  const manifests = [...above].flatMap((folder) =>
    ["package.json", ...(isInLibrary(`${folder}/`) ? [] : ["tsconfig.json", "jsconfig.json"])].map(
      (name) => `${folder}/${name}`,
    ),
  );
  return [
    trees.map((tree) => sourcesIn(tree, (folder) => !outputFolders.includes(folder))),
    folders.map((folder) => sourcesIn(folder, () => false)),
    [...above].flatMap((folder) => packagesIn(`${folder}/node_modules`)),
    [...tsconfigs.flatMap((path) => configChainOf(path)), ...manifests].flatMap((path) => {
      const text = textOf(path);
      return text === undefined ? [] : [path, text];
    }),
  ];
}
