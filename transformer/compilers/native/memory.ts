import { totalmem } from "node:os";

/** The machine's memory, or less inside a container. */
export function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}
