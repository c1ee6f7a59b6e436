// ~x and two's complement
// Flipping every bit of x gives -x - 1. With a fixed width, the same bits also
// have an unsigned reading.
import { Binary, binaryRepr, operator } from "ts-dunder";

const x = new Binary(13, 8);
const flipped = ~x;
console.log(flipped); // → Binary(0b11110010, bits=8)
console.log(flipped.toNumber(), flipped.toSignedNumber()); // → 242 -14
console.log(flipped + 1 == -x); // → true

console.log(operator.invert(18), operator.invert(-3)); // → -19 2
console.log(operator.invert(2n ** 70n) === -(2n ** 70n) - 1n); // → true
console.log(binaryRepr(-14, 8), binaryRepr(-5, 4), binaryRepr(-5));
// → 11110010 1011 -101
console.log(binaryRepr(-31337, 24), binaryRepr(24, 18));
// → 111111111000010110010111 000000000000011000

// ~i counts from the end, and ~0 is the last.
console.log([1, 2, 3, 4, 5, 6].at(~1)); // → 5
