import Module from "node:module";
import { setFlagsFromString } from "node:v8";

/** Tunes Node for a process that goes through a project once and ends. */
export function tuneForOnePass(): void {
  if (process.versions.bun) return;
  // The pass is over before V8's deep inlining pays for the time that it takes. From Node 24 on, this gains nothing.
  if (Number.parseInt(process.versions.v8, 10) < 13)
    setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // As tsc does, where Node can. What is cached holds only under the same flags, so this comes second.
  (Module as { enableCompileCache?(): void }).enableCompileCache?.();
}
