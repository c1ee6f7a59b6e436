"use server";
import { Perm, permissionsOf } from "./permissions";

/** The server checks again, whatever the view believes. */
export async function publish(role: string): Promise<string> {
  const missing = (Perm.Write | Perm.Publish) & ~permissionsOf(role);
  return missing ? `Refused: you lack ${missing}.` : "Published.";
}
