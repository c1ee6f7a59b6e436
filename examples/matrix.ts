// Matrix
// A type gives an operator its own meaning. Here ~ is the inverse, and * the
// matrix product.
import { Matrix } from "ts-dunder";

const a = new Matrix([
  [4, 7],
  [2, 6],
]);
const inverse = ~a;
const rounded = inverse
  .toArray()
  .map((row) => row.map((value) => Number(value.toFixed(9))));
console.log(JSON.stringify(rounded)); // → [[0.6,-0.7],[-0.2,0.4]]
console.log((a * inverse).isClose(Matrix.identity(2))); // → true
console.log(2 * a - a ** 2); // → Matrix([[-22, -56], [-16, -38]])
