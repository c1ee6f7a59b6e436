/** An identifier as part of a regular expression, in which only its dollar signs would be special. */
export function namePattern(name: string): string {
  return name.replaceAll("$", "\\$");
}
