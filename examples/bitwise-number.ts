// Your own type
// A class opts in by having a method under a protocol symbol. There is nothing
// to import or register.
export class BitwiseNumber {
  constructor(readonly value: number) {}

  [Symbol.invert](): BitwiseNumber {
    return new BitwiseNumber(~this.value);
  }

  [Symbol.and](other: BitwiseNumber): BitwiseNumber {
    return new BitwiseNumber(this.value & other.value);
  }

  toString(): string {
    return `BitwiseNumber(${this.value})`;
  }

  // Node's console.log shows what this returns.
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

const five = new BitwiseNumber(5);
console.log(~five); // → BitwiseNumber(-6)
console.log(new BitwiseNumber(7) & ~five); // → BitwiseNumber(2)
