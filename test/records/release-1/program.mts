// Built and run by release 1, whose outputs are beside it. `node program.mjs store` wrote stored.json.
import { Binary, binaryRepr, Flags, Matrix, NotImplemented, operator, Role } from "ts-dunder";
import { array, isin, NDArray, packbits, zeros } from "ts-dunder/array";

declare const console: { log(...values: unknown[]): void };
declare const process: { argv: string[] };

class Shy {
  [Symbol.mul](by: number): string | NotImplemented { return by > 0 ? "yes" : NotImplemented; }
  [Symbol.lt](other: Shy | number): boolean | NotImplemented { return typeof other === "number" ? true : NotImplemented; }
}
class Eager {
  [Symbol.rmul](_left: Shy): string { return "eager"; }
}
class Admin extends Role {
  describe(): string { return `admin ${this.toRwx()}`; }
}

export const Perm = Flags.define({ Read: 1, Write: 2, ReadWrite: 3, High: 1n << 70n }, { unknownBits: "keep" });
export const Staff = Role.define(["view", "edit"]);
const grid = array([[1, 2], [3, 4]], "uint8");

export const values = {
  Perm: [Perm.none, Perm.Read | Perm.Write, Perm.High | Perm.from(0x81)],
  Flags: [~new Flags(4), new Flags(1) << 80],
  Binary: [new Binary(5, 4), 1 - new Binary(2, 64)],
  Matrix: [~new Matrix([[2, 0], [2, 4]])],
  Role: [Role.fromRwx("r-x"), new Role()],
  Staff: [~new Staff(["view"])],
  NDArray: [grid, array([1, -2]), array([0.5, -0, Number.NaN]), array(true), zeros([0, 2])],
};

async function operators(): Promise<unknown[]> {
  const box = { inner: { held: Perm.Read }, maybe: Perm.none as typeof Perm.none | undefined };
  const get = () => box;
  box.inner.held |= Perm.Write;
  box.maybe ||= Perm.High;
  const counts = grid.copy();
  counts[counts > 2] += 1;
  const mixed = new Flags(1) as Flags | number;
  const Symbol = "shadowed";
  return [
    Symbol, box.inner.held, box.maybe, (get().inner.held &= await Promise.resolve(Perm.Write)), Perm.none || "fallback", get().inner.held && "set",
    box.maybe && box.maybe.names(), mixed | 2, mixed ? "true" : "false", new Shy() * 1, new Shy() * new Eager(), new Shy() < 1, counts, grid[isin(grid, [1, 4])],
    packbits(grid > 1), "Read" in Perm.all, "Read" in Perm, operator.invert(5), binaryRepr(-5, 4), (~new Admin(["read"])).describe(), new Binary(6)[1],
  ];
}

if (process.argv[2] === "store") {
  const forms = Object.entries(values).map(([type, list]) => [type, list.map((json) => ({ json, text: String(json) }))]);
  console.log(JSON.stringify(Object.fromEntries(forms), null, 1));
} else if (process.argv[2] === "run") console.log((await operators()).join("\n"), NDArray.name);
