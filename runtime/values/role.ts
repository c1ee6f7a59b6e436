import { Permissions } from "./permissions.js";
import { type Grants, RoleKind } from "./role-kind.js";
import { type Cloned, malformed, textToParse } from "./value.js";

type FilePermission = "read" | "write" | "execute";

/** The class that `Role.define` returns. */
export interface RoleClass<Permission extends string> {
  new (grants?: Grants<Permission>): Permissions<Permission>;
  /** Reads what `String` writes. */
  parse(text: string): Permissions<Permission>;
  fromJSON(json: unknown): Permissions<Permission>;
}

const FILE = /* @__PURE__ */ new RoleKind<FilePermission>(
  ["read", "write", "execute"],
  ["r", "w", "x"],
);

function storedGrants<Permission extends string>(
  kind: RoleKind<Permission>,
  json: unknown,
): Grants<Permission> {
  const cloned = (json as Cloned)?.text;
  if (typeof cloned === "string") return kind.flags.parse(cloned).names();
  if (!Array.isArray(json))
    throw new TypeError('the JSON form of a Role is a list of permissions, such as ["read"]');
  return json;
}

/** Read, write and execute permissions. `Role.define` makes a class with permissions of your own. */
export class Role extends Permissions<FilePermission> {
  constructor(grants?: Grants<FilePermission>);
  constructor(grants: Grants<FilePermission> = [], ...rest: unknown[]) {
    super(FILE, grants, ...rest);
  }

  static define<const Permission extends string>(
    permissions: readonly Permission[],
  ): RoleClass<Permission> {
    const kind = new RoleKind(Array.isArray(permissions) ? [...permissions] : permissions);
    class DefinedRole extends Permissions<Permission> {
      constructor(grants: Grants<Permission> = [], ...rest: unknown[]) {
        super(kind, grants, ...rest);
      }

      static parse(text: string): DefinedRole {
        return new DefinedRole(kind.parse(text));
      }

      static fromJSON(json: unknown): DefinedRole {
        return new DefinedRole(storedGrants<Permission>(kind, json));
      }
    }
    return DefinedRole;
  }

  /** Reads what `String` writes. */
  static parse(text: string): Role {
    return new Role(FILE.parse(text));
  }

  static fromJSON(json: unknown): Role {
    return new Role(storedGrants(FILE, json));
  }

  /** Reads three characters such as `r-x`. */
  static fromRwx(text: string): Role {
    const letters = textToParse(text, "Role");
    if (!/^[r-][w-][x-]$/.test(letters)) throw malformed(text, "Role", "rwx or r-x");
    return new Role(FILE.permissions.filter((_, index) => letters[index] !== "-"));
  }

  /** Reads one digit of a Unix mode: read is 4, write 2 and execute 1. */
  static fromOctal(digit: number | string): Role {
    if (typeof digit === "object" || !/^[0-7]$/.test(String(digit)))
      throw malformed(String(digit), "Role", "one digit from 0 to 7");
    return new Role(FILE.permissions.filter((_, index) => Number(digit) & (4 >> index)));
  }

  toRwx(): string {
    return FILE.permissions
      .map((name, index) => (this.can(name) ? FILE.labels[index] : "-"))
      .join("");
  }

  toOctal(): number {
    return FILE.permissions.reduce((digit, name) => digit * 2 + Number(this.can(name)), 0);
  }

  /** The same as `toOctal`. */
  override toNumber(): number {
    return this.toOctal();
  }
}
