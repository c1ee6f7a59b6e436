// Flags
// Named flags follow Python's enum.Flag. Flags without names follow Python's
// int.
import { Flags } from "ts-dunder";

const Perm = Flags.define({ Read: 1, Write: 2, Execute: 4 });
let mine = Perm.Read | Perm.Write;
console.log(mine); // → Read | Write
console.log(~mine == Perm.Execute); // → true

mine &= ~Perm.Write;
console.log(mine & Perm.Write ? "may write" : "may not write");
// → may not write

console.log(new Flags(0b001) | new Flags(0b010)); // → Flags(0b11)
console.log(~new Flags(0b011)); // → Flags(-0b100)
