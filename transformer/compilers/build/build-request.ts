/** What a build needs from the command, whatever the compiler. */
export interface BuildRequest {
  /** Without the `-b`. */
  readonly args: readonly string[];
  readonly isSolution: boolean;
  /** Runs stock tsc, which reports a bad command line in its own words and emits nothing. */
  stock(): number;
  /** The tsconfig to build: none if files were named, or false if the command line is at fault. */
  configPath(project: string | undefined, fileNames: readonly string[]): string | undefined | false;
  /** Throws if a tsconfig's plugins rule out a right build. */
  checkPlugins(configPath: unknown): void;
}
