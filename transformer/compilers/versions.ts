export function isAtLeast(version: string, major: number, minor: number): boolean {
  const [ownMajor, ownMinor] = version.split(".").map(Number);
  return ownMajor > major || (ownMajor === major && ownMinor >= minor);
}

/** Which of our compilers works with this version of TypeScript. 7.0 has no API. */
export function apiOf(version: string): "ts5" | "ts7" | undefined {
  if (isAtLeast(version, 5, 4) && !isAtLeast(version, 7, 0)) return "ts5";
  return isAtLeast(version, 7, 1) && !isAtLeast(version, 8, 0) ? "ts7" : undefined;
}

/** Whether this version runs inside Node, and so can load ts-patch's and the editor's plugins. */
export function loadsPlugins(version: string): boolean {
  return apiOf(version) === "ts5";
}

/** Whether `tsc --lsp` is a language server. */
export function speaksLsp(version: string): boolean {
  return apiOf(version) === "ts7";
}
