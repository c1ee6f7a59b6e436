// build/ holds what `ts-dunder build` needs on every compiler: the meaning of tsc's command line, its exit codes and
// its output.
/** What a build needs from the command, whatever the compiler. */
export interface BuildRequest {
  /** The arguments, without any leading `-b`. */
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

/** Whether the command line may ask for watching. It is judged roughly, before there is a compiler to parse it. */
export function mayWatch(args: readonly string[]): boolean {
  return args.some((argument) => /^--?(?:w|watch)$/i.test(argument));
}
