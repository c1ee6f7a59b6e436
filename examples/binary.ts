// Binary
// An integer of a fixed width: every result wraps to that width.
import { Binary } from "ts-dunder";

console.log(~new Binary(0b1010, 4)); // → Binary(0b0101, bits=4)
console.log((~new Binary(18, 5)).toNumber(), (~new Binary(18)).toNumber());
// → 13 237
console.log((new Binary(250) + 10).toNumber()); // → 4
console.log(new Binary(0b1111, 32).rotateLeft(5).toNumber().toString(2));
// → 111100000

// A proof of work counts the leading zeros of a digest.
console.log(Binary.fromBytes(Uint8Array.of(0x13, 0x2e)).leadingZeros()); // → 3
