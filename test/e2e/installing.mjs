import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { Project, ROOT, succeed } from "../support/project.mjs";

export const emptyFolder = (files) => new Project(files, { links: {}, version: null });
export const install = (project, ...packages) =>
  succeed(project.exec("npm", ["install", "--prefer-offline", "--no-audit", ...packages]));

/** A repository with the working tree's files, as someone would clone it. */
export function repository() {
  const copy = emptyFolder();
  const names = execFileSync(
    "git",
    ["ls-files", "-z", "--cached", "--others", "--exclude-standard"],
    {
      cwd: ROOT,
      encoding: "utf8",
    },
  ).split("\0");
  for (const name of names)
    if (name && existsSync(join(ROOT, name)))
      cpSync(join(ROOT, name), copy.path("ts-dunder", name));
  succeed(
    copy.exec("sh", [
      "-c",
      "cd ts-dunder && git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test",
    ]),
  );
  return copy;
}
