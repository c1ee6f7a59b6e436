import type { Decision, Decisions } from "../decide/decision.js";
import type { Site } from "../sites/site.js";
import type { SourceInfo } from "../sites/source-info.js";

/** Gives the sites outside the edited part of a text the decisions that they had. These serve as the first guess. */
export function carryOver(before: string, decisions: Decisions, after: SourceInfo): Decisions {
  const shortest = Math.min(before.length, after.text.length);
  const growth = after.text.length - before.length;
  let prefix = 0;
  while (prefix < shortest && before[prefix] === after.text[prefix]) prefix++;
  let suffix = 0;
  while (
    suffix < shortest - prefix &&
    before[before.length - 1 - suffix] === after.text[after.text.length - 1 - suffix]
  )
    suffix++;

  const keyOf = (site: Site, start: number): string =>
    `${start} ${site.at.end - site.at.start} ${site.kind} ${"name" in site ? site.name : ""}`;
  const carried = new Map<string, Decision>();
  for (const [site, decision] of decisions) {
    if (site.at.start < prefix) carried.set(keyOf(site, site.at.start), decision);
    else if (site.at.start >= before.length - suffix)
      carried.set(keyOf(site, site.at.start + growth), decision);
  }
  return new Map(
    after.sites.flatMap((site): [Site, Decision][] => {
      const decision = carried.get(keyOf(site, site.at.start));
      return decision ? [[site, decision]] : [];
    }),
  );
}
