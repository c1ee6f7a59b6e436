// Built by ts-dunder, as a user's code is. Each loop returns a number, so that its work cannot be dropped.
import { Flags } from "ts-dunder";

class Overloaded {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
  [Symbol.add](other: Overloaded): Overloaded {
    return new Overloaded((this.x + other.x) & 0xffff, (this.y + other.y) & 0xffff);
  }
  [Symbol.mul](factor: number): Overloaded {
    return new Overloaded(this.x * factor, this.y * factor);
  }
  [Symbol.rsub](from: number): Overloaded {
    return new Overloaded(from - this.x, from - this.y);
  }
}

class Named {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
  add(other: Named): Named {
    return new Named((this.x + other.x) & 0xffff, (this.y + other.y) & 0xffff);
  }
  mul(factor: number): Named {
    return new Named(this.x * factor, this.y * factor);
  }
  subtractedFrom(from: number): Named {
    return new Named(from - this.x, from - this.y);
  }
}

export function withOperators(count: number): number {
  let sum = new Overloaded(1, 2);
  const step = new Overloaded(3, 5);
  for (let i = 0; i < count; i++) sum += 7 - step * (i & 7);
  return sum.x + sum.y;
}

export function withMethods(count: number): number {
  let sum = new Named(1, 2);
  const step = new Named(3, 5);
  for (let i = 0; i < count; i++) sum = sum.add(step.mul(i & 7).subtractedFrom(7));
  return sum.x + sum.y;
}

export const NUMBERS = Array.from({ length: 1024 }, (_, i) => Math.imul(i + 1, 0x9e3779b1) >>> 2);
const Wide = Flags.define(Array.from({ length: 30 }, (_, bit) => `F${bit}`));
const FLAGS = NUMBERS.map((bits) => Wide.from(bits));

export function withFlags(count: number): number {
  const values = FLAGS;
  let sum = 0;
  for (let i = 0; i < count; i++)
    sum =
      (sum + ((values[i & 1023] | values[(i + 1) & 1023]) & ~values[(i + 7) & 1023]).toNumber()) |
      0;
  return sum;
}

export function withNumbers(count: number): number {
  const values = NUMBERS;
  let sum = 0;
  for (let i = 0; i < count; i++)
    sum = (sum + ((values[i & 1023] | values[(i + 1) & 1023]) & ~values[(i + 7) & 1023])) | 0;
  return sum;
}
