// What the stock servers are told of the client.

export interface Capabilities {
  readonly general?: object;
  readonly textDocument?: { readonly diagnostic?: object };
}

/** Offsets are in UTF-16, as the engine's are, and diagnostics are pulled from the servers whatever the client does. */
export function capabilitiesToShow({ general, textDocument, ...rest }: Capabilities): Capabilities {
  return {
    ...rest,
    general: { ...general, positionEncodings: undefined },
    textDocument: { diagnostic: {}, ...textDocument },
  };
}

/** Users switch these off to silence VS Code's built-in server, and the stock servers would obey too. */
const SILENCED = ["validate", "suggest"];

export function withFeaturesOn(sections: unknown): unknown {
  const isObject = (value: unknown): value is Record<string, object> =>
    typeof value === "object" && value !== null;
  const switchedOn = (section: Record<string, object>): object =>
    Object.fromEntries(
      SILENCED.filter((name) => isObject(section[name])).map((name) => [
        name,
        { ...section[name], enable: true, enabled: true },
      ]),
    );
  return Array.isArray(sections)
    ? sections.map((section) =>
        isObject(section) ? { ...section, ...switchedOn(section) } : section,
      )
    : sections;
}
