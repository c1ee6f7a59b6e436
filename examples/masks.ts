// Masks
// A comparison gives a mask, ~ negates it, and indexing with it keeps the
// elements where it is true.
import { array, in1d, invert, isin, isnan, packbits } from "ts-dunder/array";

const test = array([0, 1, 2, 5, 0], "int32");
const mask = in1d(test, [0, 2]);
console.log(mask); // → array([ True, False,  True, False,  True])
console.log(test[mask], test[~mask]);
// → array([0, 2, 0], dtype=int32) array([1, 5], dtype=int32)
console.log(test[in1d(test, [0, 2], { invert: true })], test[~0]);
// → array([1, 5], dtype=int32) 0

const grid = array(
  [
    [2, 2],
    [4, 0],
  ],
  "int32",
);
console.log(JSON.stringify((~isin(grid, [0, 2])).toArray()));
// → [[false,false],[true,false]]

const a = array([1, 2, 3, 4, Number.NaN]);
console.log(a[~isnan(a)]); // → array([1., 2., 3., 4.])

// On integers, ~ flips every bit that the dtype has.
console.log(
  (~array([13], "uint8"))[0],
  (~array([13], "uint16"))[0],
  (~array([13], "int8"))[0],
);
// → 242 65522 -14
console.log(~array([true, false])); // → array([False,  True])
console.log(
  invert(array([1, 2], "uint8"), {
    out: array([9, 9], "uint8"),
    where: [true, false],
  }),
);
// → array([254,   9], dtype=uint8)

const bits = array(
  [1, 0, 0, 0, 1, 0, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1],
  "uint8",
);
console.log(packbits(bits)); // → array([137, 226, 255], dtype=uint8)
