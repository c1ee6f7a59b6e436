// Dropping rows with ~isin and ~isnan
import { array, isin, isnan } from "ts-dunder/array";

const ids = array([101, 102, 103, 104], "int32");
const readings = array([
  [1.5, 2.0],
  [9.9, 9.9],
  [3.5, Number.NaN],
  [4.0, 0.5],
]);
const banned = new Set([102, 999]);

const keep = ~isin(ids, banned) & ~isnan(readings).any(1);
console.log(ids[keep]); // → array([101, 104], dtype=int32)
console.log(JSON.stringify(readings[keep].toArray())); // → [[1.5,2],[4,0.5]]
