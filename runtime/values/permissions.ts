import { typeName } from "../protocol/operands.js";
import type { BinaryName, ComparisonName } from "../protocol/operators.js";
import { defineFlags, type FlagSetMethods, methodsOf } from "./flag-set.js";
import type { NamedFlags } from "./named-flags.js";
import { malformed, reflect, textToParse, Value } from "./value.js";

const FLAGS = Symbol("flags");
const KIND = Symbol("kind");

/** The permissions that a role holds: a list of names, or a record in which a missing name is not granted. */
export type Grants<Permission extends string> =
  readonly Permission[] | { readonly [Name in Permission]?: boolean };

/** The permissions of one role class, as a set of named flags. */
export class RoleKind<Permission extends string> {
  readonly flags: FlagSetMethods<Permission>;

  /** `labels` are the names as printed. */
  constructor(
    readonly permissions: readonly Permission[],
    readonly labels: readonly string[] = permissions,
  ) {
    if (!Array.isArray(permissions))
      throw new TypeError(
        `permissions are defined by a list of names, not by ${typeName(permissions)}`,
      );
    this.flags = methodsOf(defineFlags(permissions, { name: "Role" }));
    const unprintable = labels.find((label) => /[,=]/.test(label));
    if (unprintable)
      throw new RangeError(`bad permission name "${unprintable}": a name cannot hold "," or "="`);
  }

  granted(grants: Grants<Permission>): NamedFlags<Permission> {
    if (Array.isArray(grants)) return this.flags.of(...grants);
    if (typeName(grants) !== "Object" && typeName(grants) !== "object") {
      throw new TypeError(
        `a Role is made from a list of permissions or a record of booleans, not from ${typeName(grants)}`,
      );
    }
    const entries = Object.entries(grants) as [Permission, unknown][];
    // Even a permission that is denied must exist: its name may be a misspelling.
    this.flags.of(...entries.map(([name]) => name));
    for (const [name, value] of entries) {
      if (value !== undefined && typeof value !== "boolean")
        throw new TypeError(`permission ${name} must be true or false, not ${typeName(value)}`);
    }
    return this.flags.of(...entries.filter(([, value]) => value).map(([name]) => name));
  }

  parse(text: string): Permission[] {
    const fields = /^Role\((.*)\)$/s.exec(textToParse(text, "Role"))?.[1];
    const pairs = fields
      ? fields.split(",").map((field) => /^(.+)=(true|false)$/s.exec(field.trim()))
      : [];
    if (
      fields === undefined ||
      pairs.includes(null) ||
      new Set(pairs.map((pair) => pair?.[1])).size < pairs.length
    ) {
      throw malformed(text, "Role", `Role(${this.labels[0]}=true), with each permission once`);
    }
    const grants = (pairs as RegExpExecArray[]).map(([, label, value]) => [
      this.permissions[this.labels.indexOf(label)] ?? label,
      value === "true",
    ]);
    return this.granted(Object.fromEntries(grants)).names();
  }
}

/** A set of permissions: the operators of named flags, under a class of its own. */
export class Permissions<in out Permission extends string> extends Value {
  private readonly [KIND]: RoleKind<Permission>;
  private readonly [FLAGS]: NamedFlags<Permission>;

  constructor(kind: RoleKind<Permission>, grants: Grants<Permission>) {
    super();
    this[KIND] = kind;
    this[FLAGS] = kind.granted(grants);
    Object.freeze(this);
  }

  /** Whether the role holds every one of these. An unknown permission is an error. */
  can(permission: Permission, ...more: Permission[]): boolean {
    return this[FLAGS].has(this[KIND].flags.of(permission, ...more));
  }

  /** The permissions that the role holds, in order of definition. */
  permissions(): Permission[] {
    return this[FLAGS].names();
  }

  /** `this | other` */
  or(other: Permissions<Permission>): this {
    return this.combine("or", other, (a, b) => this.holding(a.or(b)));
  }

  /** `this & other` */
  and(other: Permissions<Permission>): this {
    return this.combine("and", other, (a, b) => this.holding(a.and(b)));
  }

  /** `this ^ other` */
  xor(other: Permissions<Permission>): this {
    return this.combine("xor", other, (a, b) => this.holding(a.xor(b)));
  }

  /** `this - other` */
  difference(other: Permissions<Permission>): this {
    return this.combine("sub", other, (a, b) => this.holding(a.difference(b)));
  }

  /** `~this` */
  invert(): this {
    return this.holding(this[FLAGS].invert());
  }

  /** `this <= other` */
  isSubsetOf(other: Permissions<Permission>): boolean {
    return this.combine("le", other, (a, b) => a.isSubsetOf(b));
  }

  /** `this >= other` */
  isSupersetOf(other: Permissions<Permission>): boolean {
    return this.combine("ge", other, (a, b) => a.isSupersetOf(b));
  }

  /** `this < other` */
  isProperSubsetOf(other: Permissions<Permission>): boolean {
    return this.combine("lt", other, (a, b) => a.isProperSubsetOf(b));
  }

  /** `this > other` */
  isProperSupersetOf(other: Permissions<Permission>): boolean {
    return this.combine("gt", other, (a, b) => a.isProperSupersetOf(b));
  }

  /** `this == other` */
  equals(other: Permissions<Permission>): boolean {
    return other instanceof Permissions && this[FLAGS].equals(other[FLAGS]);
  }

  /** `!this` */
  isEmpty(): boolean {
    return this[FLAGS].isEmpty();
  }

  /** The first permission is bit 0. */
  toNumber(): number {
    return this[FLAGS].toNumber();
  }

  toString(): string {
    const { permissions, labels } = this[KIND];
    return `Role(${permissions.map((name, index) => `${labels[index]}=${this.can(name)}`).join(", ")})`;
  }

  toJSON(): Permission[] {
    return this.permissions();
  }

  get [Symbol.toStringTag](): string {
    return "Role";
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

  private holding(flags: NamedFlags<Permission>): this {
    return new (this.constructor as new (grants: Permission[]) => this)(flags.names());
  }

  private combine<T>(
    name: BinaryName | ComparisonName,
    other: Permissions<Permission>,
    run: (a: NamedFlags<Permission>, b: NamedFlags<Permission>) => T,
  ): T {
    if (!(other instanceof Permissions)) return reflect(name, this, other);
    if (other[KIND] !== this[KIND])
      throw new TypeError(
        `cannot mix roles of two definitions (${this} and ${other}); convert one by its permissions()`,
      );
    return run(this[FLAGS], other[FLAGS]);
  }
}
