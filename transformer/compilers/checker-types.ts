// The core's questions about types, answered by a checker.
import type ts from "typescript";
import { METHOD_NAMES, type MethodName } from "../../runtime/protocol/operators.js";
import type { Member, Method, OperandType, TypeKind } from "../core/types.js";
import type { Dialect } from "./dialect.js";
import { overloadsOf } from "./overloads.js";

const SYMBOL_KEY = /^__@(\w+)@/;
const PROTOCOL_NAMES: ReadonlySet<string> = new Set(METHOD_NAMES);

export function memo<Key, Value>(cache: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Value;
}

/** The types of one checker. */
export class CheckerTypes {
  private readonly operands = new Map<ts.Type, OperandType>();
  private readonly protocols = new Map<ts.Type, Map<MethodName, ts.Symbol>>();
  private readonly keys = new Map<string, string | undefined>();

  constructor(readonly dialect: Dialect) {}

  operand(type: ts.Type): OperandType {
    return memo(this.operands, type, () => {
      const { checker, TypeFlags } = this.dialect;
      const resolved = this.constraintOf(type);
      // A type parameter stands for itself, since a method may ask for exactly that type.
      const members =
        resolved.flags & TypeFlags.Union
          ? this.alternativesOf(resolved).map((part) => new TypeMember(this, part, part))
          : [new TypeMember(this, type, resolved)];
      return {
        members: type.flags & TypeFlags.Never ? [] : members,
        tagged: members.some(({ tagged }) => tagged),
        get text() {
          return checker.typeToString(checker.getBaseTypeOfLiteralType(type));
        },
        asMethod: () => ({ optional: false, origin: type, overloads: overloadsOf(this, type) }),
      };
    });
  }

  alternativesOf(type: ts.Type): readonly ts.Type[] {
    return type.flags & this.dialect.TypeFlags.Union ? this.dialect.partsOf(type) : [type];
  }

  constraintOf(type: ts.Type): ts.Type {
    const { checker, TypeFlags } = this.dialect;
    const isGeneric = (each: ts.Type): boolean => (each.flags & TypeFlags.Instantiable) !== 0;
    const hasParts =
      type.flags & TypeFlags.UnionOrIntersection &&
      !(type.flags & (TypeFlags.Boolean | TypeFlags.EnumLiteral));
    return isGeneric(type) || (hasParts && this.dialect.partsOf(type).some(isGeneric))
      ? (checker.getBaseConstraintOfType(type) ?? type)
      : type;
  }

  kindOf(type: ts.Type): TypeKind {
    const { TypeFlags } = this.dialect;
    const flags =
      type.flags & TypeFlags.Intersection
        ? this.dialect.partsOf(type).reduce((all, part) => all | part.flags, 0)
        : type.flags;
    if (flags & TypeFlags.Any) return "any";
    if (flags & (TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void)) return "nullish";
    if (flags & TypeFlags.StringLike) return "string";
    if (flags & TypeFlags.NumberLike) return "number";
    if (flags & TypeFlags.BigIntLike) return "bigint";
    if (flags & TypeFlags.BooleanLike) return "boolean";
    return flags & TypeFlags.ESSymbolLike ? "symbol" : "object";
  }

  /** The protocol methods among a type's properties. */
  protocolOf(type: ts.Type): ReadonlyMap<MethodName, ts.Symbol> {
    return memo(this.protocols, type, () => {
      const methods = new Map<MethodName, ts.Symbol>();
      for (const property of this.dialect.checker.getPropertiesOfType(type)) {
        const key = property.escapedName as string;
        const name = SYMBOL_KEY.exec(key)?.[1];
        if (name && PROTOCOL_NAMES.has(name) && key === this.keyOf(name))
          methods.set(name as MethodName, property);
      }
      return methods;
    });
  }

  /** The property key that `Symbol[name]` makes. A user's own symbol of the same name makes another. */
  keyOf(name: string): string | undefined {
    return memo(this.keys, name, () => {
      const { checker } = this.dialect;
      const symbols = this.dialect.globalType("SymbolConstructor");
      const property =
        symbols && checker.getPropertyOfType(checker.getDeclaredTypeOfSymbol(symbols), name);
      return (
        property &&
        ((checker.getTypeOfSymbol(property) as ts.UniqueESSymbolType).escapedName as string)
      );
    });
  }
}

export class TypeMember implements Member {
  readonly kind: TypeKind;
  readonly tagged: boolean;
  private readonly methods = new Map<MethodName, Method | undefined>();
  private keys: Set<string> | undefined;
  private apparentType: ts.Type | undefined;

  constructor(
    private readonly types: CheckerTypes,
    readonly type: ts.Type,
    /** The constraint, if the type is generic. */
    private readonly resolved: ts.Type,
  ) {
    const { TypeFlags } = types.dialect;
    this.kind = types.kindOf(resolved);
    // Every `T[]` is as tagged as `Array` is, so most operands cost no look at their properties.
    this.tagged =
      this.kind === "object" &&
      (resolved.flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0 &&
      types.protocolOf(types.dialect.targetOf(resolved)).size > 0;
  }

  get text(): string {
    const { checker } = this.types.dialect;
    return checker.typeToString(checker.getBaseTypeOfLiteralType(this.type));
  }

  /** The type as a property access sees it, with `this` bound. */
  get apparent(): ts.Type {
    this.apparentType ??= this.types.dialect.checker.getApparentType(this.type);
    return this.apparentType;
  }

  method(name: MethodName): Method | undefined {
    if (!this.tagged) return undefined;
    return memo(this.methods, name, () => {
      const { dialect } = this.types;
      const property = this.types.protocolOf(this.apparent).get(name);
      if (!property) return undefined;
      const type = dialect.checker.getTypeOfSymbol(property);
      const isOptional =
        (property.flags & dialect.SymbolFlags.Optional) !== 0 ||
        this.types.alternativesOf(type).some((part) => this.types.kindOf(part) === "nullish");
      const overloads = overloadsOf(this.types, type);
      return {
        optional: isOptional,
        origin: dialect.declarationOf(property) ?? property,
        overloads,
      };
    });
  }

  declares(key: Member | string): boolean {
    if (this.kind !== "object") return false;
    this.keys ??= new Set(
      this.types.dialect.checker
        .getPropertiesOfType(this.apparent)
        .map(({ escapedName }) => escapedName as string),
    );
    const name = typeof key === "string" ? key : (key as TypeMember).propertyKey();
    return name !== undefined && this.keys.has(name);
  }

  hasIndexSignature(): boolean {
    return this.types.dialect.checker.getIndexInfosOfType(this.apparent).length > 0;
  }

  isSameClass(other: Member): boolean {
    const own = this.classType();
    return own !== undefined && own === (other as TypeMember).classType();
  }

  isSubclassOf(other: Member): boolean {
    const { dialect } = this.types;
    const [own, base] = [this.classType(), (other as TypeMember).classType()];
    if (
      !own ||
      !base ||
      own === base ||
      !((base.getSymbol()?.flags ?? 0) & dialect.SymbolFlags.Class)
    )
      return false;
    const ancestors = new Set([own]);
    for (const ancestor of ancestors) {
      const parents =
        ancestor.flags & dialect.TypeFlags.Intersection
          ? dialect.partsOf(ancestor)
          : (ancestor.getBaseTypes() ?? []);
      for (const parent of parents) ancestors.add(dialect.targetOf(parent));
    }
    return ancestors.has(base);
  }

  private classType(): ts.Type | undefined {
    const target = this.types.dialect.targetOf(this.resolved);
    return target.isClassOrInterface() ? target : undefined;
  }

  private propertyKey(): string | undefined {
    const { TypeFlags } = this.types.dialect;
    const { resolved } = this;
    if (resolved.flags & TypeFlags.UniqueESSymbol)
      return (resolved as ts.UniqueESSymbolType).escapedName as string;
    // The compiler escapes a name that begins with two underscores by adding a third.
    return resolved.flags & TypeFlags.StringOrNumberLiteral
      ? String((resolved as ts.LiteralType).value).replace(/^__/, "___")
      : undefined;
  }
}
