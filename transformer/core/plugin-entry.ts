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

/** Whether these plugins make warnings errors. */
export function isStrict(plugins: unknown): boolean {
  return (
    Array.isArray(plugins) && plugins.some((entry) => isOurEntry(entry) && entry.strict === true)
  );
}
