// The live heap before a million values of one set are made, and after they are dropped. Run with --expose-gc.
import { setTimeout } from "node:timers/promises";
import { Flags } from "../dist/esm/runtime/index.js";

async function settledHeap() {
  // Finalizers run between collections.
  for (let round = 0; round < 4; round++) {
    await setTimeout(50);
    gc();
  }
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const Wide = Flags.define(Array.from({ length: 30 }, (_, bit) => `F${bit}`));
const before = await settledHeap();
for (let index = 1; index <= 1e6; index++) Wide.from(index * 1000 + 4096);
console.log(JSON.stringify({ before, after: await settledHeap(), isAlive: Wide.F0.has("F0") }));
