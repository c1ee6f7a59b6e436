import { ORIGINAL, READER_FOR, shortened, TYPE_NAME } from "../protocol/operands.js";
import type { BinaryName, ComparisonName } from "../protocol/operators.js";
import { isInteger } from "./integers.js";
import type { Bits } from "./interner.js";
import { type AnyFlags, familyOf, type NamedFlags } from "./named-flags.js";
import { instanceFor, resultFor } from "./role-instances.js";
import { type Grants, KIND, type RoleKind } from "./role-kind.js";
import { type Cloned, reflect, Value } from "./value.js";

// biome-ignore lint/suspicious/noExplicitAny: the class is invariant, so no other type stands for every role
type AnyRole = Permissions<any>;

/** A set of permissions: the operators of named flags, under a class of its own. Equal roles of one class are one object. */
export class Permissions<in out Permission extends string> extends Value {
  /** The id of its definition. This field and the next two serve comparisons and copies. */
  declare readonly set: string;
  declare readonly text: string;
  declare readonly bits: Bits;
  declare readonly [Symbol.interned]: true;
  /** Makes the roles of two definitions incompatible. It exists in types only. */
  declare readonly "~role"?: (permission: Permission) => Permission;
  /** Tells the transformer to make `===` see through deep copies and subclasses. It exists in types only. */
  declare readonly "~original"?: true;

  constructor(kind: RoleKind<Permission>, grants: Grants<Permission>, ...rest: unknown[]) {
    super();
    // biome-ignore lint/correctness/noConstructorReturn: `new` must give the one object of its value
    return instanceFor(new.target, kind, grants, rest) as this;
  }

  /** Whether the role holds every one of these. An unknown permission is an error. */
  can(permission: Permission, ...more: Permission[]): boolean {
    return flagsOf(this).has(kindOf(this).flags.of(permission, ...more));
  }

  /** The permissions that the role holds, in order of definition. */
  permissions(): Permission[] {
    return flagsOf(this).names();
  }

  /** `this | other` */
  or(other: Permissions<Permission>): this {
    return combine("or", this, other, (a, b) => holding(this, a.or(b)));
  }

  /** `this & other` */
  and(other: Permissions<Permission>): this {
    return combine("and", this, other, (a, b) => holding(this, a.and(b)));
  }

  /** `this ^ other` */
  xor(other: Permissions<Permission>): this {
    return combine("xor", this, other, (a, b) => holding(this, a.xor(b)));
  }

  /** `this - other` */
  difference(other: Permissions<Permission>): this {
    return combine("sub", this, other, (a, b) => holding(this, a.difference(b)));
  }

  /** `~this` */
  invert(): this {
    return holding(this, flagsOf(this).invert());
  }

  /** `this <= other` */
  isSubsetOf(other: Permissions<Permission>): boolean {
    return combine("le", this, other, (a, b) => a.isSubsetOf(b));
  }

  /** `this >= other` */
  isSupersetOf(other: Permissions<Permission>): boolean {
    return combine("ge", this, other, (a, b) => a.isSupersetOf(b));
  }

  /** `this < other` */
  isProperSubsetOf(other: Permissions<Permission>): boolean {
    return combine("lt", this, other, (a, b) => a.isProperSubsetOf(b));
  }

  /** `this > other` */
  isProperSupersetOf(other: Permissions<Permission>): boolean {
    return combine("gt", this, other, (a, b) => a.isProperSupersetOf(b));
  }

  /** `this == other` */
  equals(other: Permissions<Permission>): boolean {
    return other instanceof Permissions && flagsOf(this).equals(flagsOf(other));
  }

  /** `!this` */
  isEmpty(): boolean {
    return flagsOf(this).isEmpty();
  }

  /** The first permission is bit 0. */
  toNumber(): number {
    return flagsOf(this).toNumber();
  }

  toString(): string {
    const { permissions, labels } = kindOf(this);
    return `Role(${permissions.map((name, index) => `${labels[index]}=${this.can(name)}`).join(", ")})`;
  }

  toJSON(): Permission[] {
    return this.permissions();
  }

  /** @internal */
  get [TYPE_NAME](): string {
    return "Role";
  }

  /** @internal Roles of two classes are the same role if they hold the same flags. */
  [ORIGINAL](): object {
    return flagsOf(this);
  }

  /** @internal */
  [READER_FOR](other: unknown): string | undefined {
    if (isInteger(other)) return "Role.fromOctal";
    const isClone = !(other instanceof Permissions) && (other as Cloned)?.set === this.set;
    return isClone || Array.isArray(other) ? "its class's fromJSON" : undefined;
  }

  /** The permissions of either role. */
  [Symbol.or](other: Permissions<Permission>): this {
    return this.or(other);
  }
  /** The permissions of both roles. */
  [Symbol.and](other: Permissions<Permission>): this {
    return this.and(other);
  }
  [Symbol.xor](other: Permissions<Permission>): this {
    return this.xor(other);
  }
  [Symbol.sub](other: Permissions<Permission>): this {
    return this.difference(other);
  }
  /** The permissions that this role lacks. */
  [Symbol.invert](): this {
    return this.invert();
  }
  [Symbol.le](other: Permissions<Permission>): boolean {
    return this.isSubsetOf(other);
  }
  [Symbol.ge](other: Permissions<Permission>): boolean {
    return this.isSupersetOf(other);
  }
  [Symbol.lt](other: Permissions<Permission>): boolean {
    return this.isProperSubsetOf(other);
  }
  [Symbol.gt](other: Permissions<Permission>): boolean {
    return this.isProperSupersetOf(other);
  }
  [Symbol.eq](other: Permissions<Permission>): boolean {
    return this.equals(other);
  }
  [Symbol.contains](permission: Permission): boolean {
    return this.can(permission);
  }
  [Symbol.bool](): boolean {
    return !this.isEmpty();
  }
}

function kindOf<Permission extends string>(role: Permissions<Permission>): RoleKind<Permission> {
  return (role as unknown as Record<symbol, () => RoleKind<Permission>>)[KIND]();
}

function flagsOf<Permission extends string>(role: Permissions<Permission>): NamedFlags<Permission> {
  return familyOf(kindOf(role).flags.none)(role.bits);
}

function holding<Role extends AnyRole>(like: Role, flags: AnyFlags): Role {
  return resultFor(like, kindOf(like), flags) as Role;
}

function combine<Permission extends string, T>(
  name: BinaryName | ComparisonName,
  left: Permissions<Permission>,
  right: Permissions<Permission>,
  run: (a: NamedFlags<Permission>, b: NamedFlags<Permission>) => T,
): T {
  if (!(right instanceof Permissions)) return reflect(name, left, right);
  if (kindOf(right) !== kindOf(left))
    throw new TypeError(
      `cannot mix roles of two definitions (${shortened(left)} and ${shortened(right)}); convert one by its permissions()`,
    );
  return run(flagsOf(left), flagsOf(right));
}
