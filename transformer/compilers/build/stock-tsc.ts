// The only place that runs stock tsc, which would emit operators unrewritten. It cannot be run without a flag that
// keeps it from emitting, so a mistake in reading a command line costs a wrong message and never a wrong build.
import { type StdioOptions, spawnSync } from "node:child_process";
import { type InstalledTypeScript, tscOf } from "../installed-typescript.js";
import { type BuildRequest, EXIT } from "./build-request.js";

/** The flags with which tsc compiles nothing, in the order in which it looks for them. */
export const INERT_FLAGS = [
  "init",
  "version",
  "help",
  "all",
  "showConfig",
  "listFilesOnly",
  "clean",
] as const;

export type InertFlag = (typeof INERT_FLAGS)[number];

export class StockTsc {
  constructor(
    private readonly installed: InstalledTypeScript,
    private readonly request: BuildRequest,
  ) {}

  run(flag: InertFlag): number {
    return this.spawn(flag, "inherit");
  }

  /** Lets tsc say in its own words what is wrong with the command line. */
  refuse(): number {
    return this.spawn("noEmit", "inherit") || EXIT.outputsSkipped;
  }

  /** Asks tsc whether the command line is valid. It reports mistakes even with `--help`, and then compiles nothing. */
  acceptsCommandLine(): boolean {
    return this.spawn("help", "ignore") === EXIT.success;
  }

  private spawn(flag: InertFlag | "noEmit", stdio: StdioOptions): number {
    const { args, isSolution } = this.request;
    const guard = `--${flag}`;
    // A later `--noEmit false` would undo the guard, so the guard then comes last too. It is doubled there, because an
    // option before it that lacks its value would swallow one.
    const mayUndoGuard = args.some((argument) => /^(?:@|false$|null$)/.test(argument));
    const guarded = [guard, ...args, ...(mayUndoGuard ? [guard, guard] : [])];
    const script = tscOf(this.installed);
    const { status } = spawnSync(
      process.execPath,
      [script, ...(isSolution ? ["--build"] : []), ...guarded],
      { stdio },
    );
    return status ?? EXIT.outputsSkipped;
  }
}
