// Reflection and NotImplemented
// If the left operand has no method, or declines, the right operand's reflected
// method gets its turn.
import { NotImplemented } from "ts-dunder";

class Metres {
  constructor(readonly value: number) {}

  [Symbol.add](other: unknown): Metres | NotImplemented {
    return other instanceof Metres
      ? new Metres(this.value + other.value)
      : NotImplemented;
  }

  [Symbol.rmul](factor: number): Metres {
    return new Metres(factor * this.value);
  }
}

class Feet {
  constructor(readonly feet: number) {}

  [Symbol.radd](other: Metres): Metres {
    return new Metres(other.value + this.feet * 0.3048);
  }
}

console.log((3 * new Metres(2)).value); // → 6
console.log((new Metres(1) + new Feet(10)).value); // → 4.048

try {
  new Metres(1) + 5;
} catch (error) {
  console.log(String(error));
  // → TypeError: unsupported operand type(s) for +: 'Metres' and 'number'
}
