import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { BitField } from "@sapphire/bitfield";
import { buildSync } from "esbuild";
import { inv } from "mathjs";
import { inverse, Matrix as MlMatrix } from "ml-matrix";
import { Matrix } from "../dist/esm/runtime/index.js";
import { COMMAND, expectSame, folder, paired, ROOT, report, runNode, timed } from "./measure.mjs";

const directory = folder();
copyFileSync(join(ROOT, "bench/hot-loops.ts"), join(directory, "hot-loops.mts"));
runNode(
  directory,
  COMMAND,
  "build",
  "hot-loops.mts",
  "--module",
  "node16",
  "--target",
  "es2022",
  "--strict",
  "--skipLibCheck",
);
const loops = await import(pathToFileURL(join(directory, "hot-loops.mjs")));

async function compareLoops(measure, ours, theirs, count, limit) {
  // Many short calls first, so that each function is optimised whole and not in the middle of its loop.
  for (let call = 0; call < 2000; call++) expectSame(measure, ours(1000), theirs(1000));
  report(
    measure,
    (
      await paired(
        () => timed(() => ours(count)),
        () => timed(() => theirs(count)),
        { rounds: 41, warmUps: 4 },
      )
    )(),
    limit,
  );
}

const field = new BitField(
  Object.fromEntries(Array.from({ length: 30 }, (_, bit) => [`F${bit}`, 1 << bit])),
);
function withSapphire(count) {
  const values = loops.NUMBERS;
  let sum = 0;
  for (let i = 0; i < count; i++)
    sum =
      (sum +
        field.intersection(
          field.union(values[i & 1023], values[(i + 1) & 1023]),
          field.complement(values[(i + 7) & 1023]),
        )) |
      0;
  return sum;
}

await compareLoops(
  "a hot loop of operators, against named methods",
  loops.withOperators,
  loops.withMethods,
  5e6,
  1.05,
);
await compareLoops(
  "`(a \\| b) & ~c` on 30 named flags, against plain numbers",
  loops.withFlags,
  loops.withNumbers,
  5e6,
  4,
);
await compareLoops("the same, against `@sapphire/bitfield`", loops.withFlags, withSapphire, 1e6, 1);

const rows = Array.from({ length: 200 }, (_, i) =>
  Array.from({ length: 200 }, (_, j) => Math.sin(i * i + 3 * j * j + i * j)),
);
const ours = () => timed(() => new Matrix(rows).inverse());
for (const [name, invert] of [
  ["ml-matrix", () => inverse(new MlMatrix(rows)).to2DArray()],
  ["mathjs", () => inv(rows)],
]) {
  expectSame(name, ours().value.isClose(new Matrix(invert())), true);
  report(
    `a 200×200 inverse, against \`${name}\``,
    (await paired(ours, () => timed(invert), { rounds: 11, warmUps: 3 }))(),
    1,
  );
}

writeFileSync(join(directory, "flags.js"), 'export { Flags } from "ts-dunder";');
const [bundle] = buildSync({
  entryPoints: [join(directory, "flags.js")],
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
}).outputFiles;
const size = gzipSync(bundle.contents).length / 1000;
report(
  "a minified, gzipped bundle of `Flags`, against 4 kB",
  { ours: size, theirs: 4, ratio: size / 4 },
  1,
  "kB",
);
