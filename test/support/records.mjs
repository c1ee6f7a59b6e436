import { readFileSync } from "node:fs";

/** The cases that test/records/record.py wrote. */
export function recorded(name) {
  return JSON.parse(readFileSync(new URL(`../records/${name}.json`, import.meta.url), "utf8"))
    .cases;
}
