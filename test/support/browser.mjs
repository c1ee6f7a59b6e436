import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { ROOT } from "./project.mjs";

const { chromium } = createRequire(join(ROOT, "examples/playground/package.json"))(
  "playwright-core",
);

/** CHROMIUM, or one on the PATH, or else Playwright's own. */
function findBrowser() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  return (
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .flatMap((directory) => names.map((name) => join(directory, name)))
      .find(existsSync)
  );
}

export function launchBrowser() {
  return chromium.launch({ executablePath: findBrowser(), args: ["--disable-quic"] });
}
