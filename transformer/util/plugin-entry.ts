// Our entry in a tsconfig's `plugins`.

export const PLUGIN_ENTRY = {
  name: "ts-dunder/editor",
  transform: "ts-dunder/transformer",
  transformProgram: true,
} as const;

export function isOurEntry(entry: unknown): entry is Record<string, unknown> {
  const { name, transform } = (entry ?? {}) as Record<string, unknown>;
  return name === PLUGIN_ENTRY.name || transform === PLUGIN_ENTRY.transform;
}

/** Which warnings are errors: none, those up to TS77109, or all. */
export type Strictness = boolean | "all";

export function strictnessOf(plugins: unknown): Strictness {
  const values = Array.isArray(plugins)
    ? plugins.filter(isOurEntry).map(({ strict }) => strict)
    : [];
  return values.includes("all") ? "all" : values.includes(true);
}
