import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseJson } from "./json-edits.js";
import type { Plan } from "./plan.js";

interface Manifest {
  readonly scripts?: Record<string, string>;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly workspaces?: string[] | { readonly packages?: string[] };
  readonly jest?: object;
}

/** A folder with a package.json. */
export class Package {
  readonly manifestPath: string;
  readonly manifest: Manifest;

  constructor(
    readonly directory: string,
    private readonly plan: Plan,
  ) {
    this.manifestPath = join(directory, "package.json");
    this.manifest = parseJson(this.manifestPath, plan.read(this.manifestPath) ?? "{}");
  }

  has(...names: string[]): boolean {
    const { dependencies, devDependencies } = this.manifest;
    return names.some((name) => name in { ...dependencies, ...devDependencies });
  }

  files(pattern: RegExp): string[] {
    return readdirSync(this.directory)
      .filter((name) => pattern.test(name))
      .map((name) => join(this.directory, name));
  }

  /** The packages of the workspace that this one is the root of. */
  get members(): Package[] {
    const { workspaces = [] } = this.manifest;
    const listed = /^packages:(.*(?:\r?\n(?!\w).*)*)/m.exec(
      this.plan.read(join(this.directory, "pnpm-workspace.yaml")) ?? "",
    )?.[1];
    const patterns = [
      ...(Array.isArray(workspaces) ? workspaces : (workspaces.packages ?? [])),
      ...(listed?.replace(/#.*/g, "").match(/[\w!.*@][^\s"',\]]*/g) ?? []),
    ];
    const expand = (directory: string, [step, ...rest]: string[]): string[] => {
      if (step === undefined || !existsSync(directory)) return [directory];
      if (!step.includes("*")) return expand(join(directory, step), rest);
      return readdirSync(directory, { withFileTypes: true })
        .filter(
          (entry) =>
            entry.isDirectory() &&
            entry.name !== "node_modules" &&
            entry.name.startsWith(step.split("*")[0]),
        )
        .flatMap(({ name }) => [
          ...expand(join(directory, name), rest),
          ...(step === "**" ? expand(join(directory, name), [step, ...rest]) : []),
        ]);
    };
    const folders = (list: string[]): string[] =>
      list.flatMap((pattern) => expand(this.directory, pattern.replace("!", "").split("/")));
    const excluded = [
      this.directory,
      ...folders(patterns.filter((pattern) => pattern.startsWith("!"))),
    ];
    return [...new Set(folders(patterns))]
      .filter((folder) => !excluded.includes(folder) && existsSync(join(folder, "package.json")))
      .map((folder) => new Package(folder, this.plan));
  }
}
