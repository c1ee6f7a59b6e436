// Built and run by release 1, whose outputs are beside it. `node program.mjs store` wrote stored.json.
import { Binary, binaryRepr, Flags, Matrix, NotImplemented, operator, Role } from "ts-dunder";
import "ts-dunder/helpers";
import * as _dunder from "ts-dunder/helpers";
import { array, isin, NDArray, packbits, zeros } from "ts-dunder/array";
class Shy {
    [Symbol.mul](by) { return by > 0 ? "yes" : NotImplemented; }
    [Symbol.lt](other) { return typeof other === "number" ? true : NotImplemented; }
}
class Eager {
    [Symbol.rmul](_left) { return "eager"; }
}
class Admin extends Role {
    describe() { return `admin ${this.toRwx()}`; }
}
export const Perm = Flags.define({ Read: 1, Write: 2, ReadWrite: 3, High: 1n << 70n }, { unknownBits: "keep" });
export const Staff = Role.define(["view", "edit"]);
const grid = array([[1, 2], [3, 4]], "uint8");
export const values = {
    Perm: [Perm.none, Perm.Read[_dunder.symbols.or](Perm.Write), Perm.High[_dunder.symbols.or](Perm.from(0x81))],
    Flags: [new Flags(4)[_dunder.symbols.invert](), new Flags(1)[_dunder.symbols.lshift](80)],
    Binary: [new Binary(5, 4), new Binary(2, 64)[_dunder.symbols.rsub](1)],
    Matrix: [new Matrix([[2, 0], [2, 4]])[_dunder.symbols.invert]()],
    Role: [Role.fromRwx("r-x"), new Role()],
    Staff: [new Staff(["view"])[_dunder.symbols.invert]()],
    NDArray: [grid, array([1, -2]), array([0.5, -0, Number.NaN]), array(true), zeros([0, 2])],
};
async function operators() {
    const box = { inner: { held: Perm.Read }, maybe: Perm.none };
    const get = () => box;
    {
        const _object = box.inner;
        _object.held = _object.held[_dunder.symbols.or](Perm.Write);
    }
    ((_dunder.held.value = box.maybe) && _dunder.test() ? _dunder.tested(_dunder.typing && box.maybe) : (box.maybe = Perm.High));
    const counts = grid.copy();
    {
        const _object = _dunder.item(counts, counts[_dunder.symbols.gt](2));
        _object.value = _object.value[_dunder.symbols.iadd](1);
    }
    const mixed = new Flags(1);
    const Symbol = "shadowed";
    return [
        Symbol, box.inner.held, box.maybe, ((([_object, _old, _value]) => (_object.held = _old[_dunder.symbols.and](_value)))(_dunder.tuple(...(([_object]) => _dunder.tuple(_object, _object.held))(_dunder.tuple(get().inner)), await Promise.resolve(Perm.Write)))), _dunder.truthy(Perm.none) || "fallback", _dunder.unwrap(_dunder.falsy(get().inner.held) || "set"),
        ((_dunder.held.value = box.maybe) && (_dunder.test() ? box.maybe.names() : _dunder.tested(_dunder.typing && box.maybe))), _dunder.operator.or(mixed, 2), ((_dunder.held.value = mixed) && _dunder.test()) ? "true" : "false", _dunder.result(_dunder.dispatch(new Shy())[_dunder.symbols.mul](1)), (() => { const _left2 = new Shy(); return (new Eager()[_dunder.symbols.rmul](_left2)); })(), _dunder.either("lt", new Shy(), 1, (l, r) => l[_dunder.symbols.lt](r)), counts, grid[_dunder.symbols.getitem](isin(grid, [1, 4])),
        packbits(grid[_dunder.symbols.gt](1)), Perm.all[_dunder.symbols.contains]("Read"), "Read" in Perm, operator.invert(5), binaryRepr(-5, 4), (new Admin(["read"])[_dunder.symbols.invert]()).describe(), new Binary(6)[_dunder.symbols.getitem](1),
    ];
}
if (process.argv[2] === "store") {
    const forms = Object.entries(values).map(([type, list]) => [type, list.map((json) => ({ json, text: String(json) }))]);
    console.log(JSON.stringify(Object.fromEntries(forms), null, 1));
}
else if (process.argv[2] === "run")
    console.log((await operators()).join("\n"), NDArray.name);
