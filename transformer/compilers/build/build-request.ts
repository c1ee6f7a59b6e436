/** What a build needs from the command, whatever the compiler. */
export interface BuildRequest {
  /** Without the `-b`. */
  readonly args: readonly string[];
  readonly isSolution: boolean;
  /** Throws if a tsconfig's plugins rule out a right build. */
  checkPlugins(configPath: string): void;
}

/** tsc's exit codes. */
export const EXIT = {
  success: 0,
  outputsSkipped: 1,
  outputsGenerated: 2,
  referenceCycle: 4,
} as const;

export function exitCodeOf(errorCount: number, emitSkipped: boolean): number {
  if (errorCount === 0) return EXIT.success;
  return emitSkipped ? EXIT.outputsSkipped : EXIT.outputsGenerated;
}

/** As in tsc, each stage is reported only if those before it found nothing. */
export function firstFindings<T>(stages: readonly (() => readonly T[])[]): readonly T[] {
  return stages.reduce<readonly T[]>(
    (earlier, stage) => (earlier.length > 0 ? earlier : stage()),
    [],
  );
}

/** By the look of the command line, before there is a compiler to parse it. */
export function mayWatch(args: readonly string[]): boolean {
  return args.some((argument) => /^--?(?:w|watch)$/i.test(argument));
}
