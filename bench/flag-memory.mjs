// Prints the memory that small sets keep, and that before and after a million values of a wide set are made and
// dropped. Run with --expose-gc.
import { setTimeout } from "node:timers/promises";
import { Flags } from "../dist/esm/runtime/index.js";

async function settledHeap() {
  // Finalizers run between collections.
  for (let round = 0; round < 4; round++) {
    await setTimeout(50);
    gc();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

const define = (width) => Flags.define(Array.from({ length: width }, (_, bit) => `F${bit}`));

const Wide = define(30);
const before = await settledHeap();
for (let index = 1; index <= 1e6; index++) Wide.from(index * 1000 + 4096);
const after = await settledHeap();

const small = Array.from({ length: 30 }, () => define(12));
const sets = (await settledHeap()) - after;

// Using the sets here keeps them alive through the measurements.
const isAlive = [Wide, ...small].every((set) => set.F0.has("F0"));
console.log(JSON.stringify({ before, after, sets, isAlive }));
