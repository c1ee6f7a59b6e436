import { Flags } from "ts-dunder";

export const Perm = Flags.define(["Read", "Write", "Publish"]);

export const ROLES = new Map([
  ["guest", Perm.Read],
  ["author", Perm.Read | Perm.Write],
  ["editor", ~Perm.none],
]);

/** A real application would take the role from a session, and not from the visitor. */
export function permissionsOf(role: string) {
  return ROLES.get(role) ?? Perm.none;
}
