import { totalmem } from "node:os";

/** The machine's memory, or less inside a container. */
export function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** TypeScript 7 is a Go process. For one build it may collect less often, until it holds half of the memory. */
export function relaxGarbageCollector(): void {
  process.env.GOGC ??= "400";
  process.env.GOMEMLIMIT ??= String(Math.floor(memoryLimit() / 2));
}
