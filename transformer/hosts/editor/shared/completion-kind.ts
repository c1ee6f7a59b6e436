/** How many characters before the caret are looked at. */
const LOOK_BACK = 2000;

function innermostOpenBracket(before: string): string | undefined {
  const open: string[] = [];
  for (const [bracket] of before.matchAll(/[()[\]{}]/g)) {
    if ("([{".includes(bracket)) open.push(bracket);
    else open.pop();
  }
  return open.at(-1);
}

/**
 * Whether the completions here may depend on types, as members, keys and strings do. Names in scope do not, and only
 * the stock service knows which can be imported.
 */
export function completesByType(text: string, position: number): boolean {
  const before = text.slice(Math.max(0, position - LOOK_BACK), position);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const isInString = /["'`]/.test(line.replace(/(["'`])(?:\\.|(?!\1)[^\\])*\1/g, ""));
  const previous = before
    .replace(/(?<![\w$#])[\w$#]*$/, "")
    .trimEnd()
    .at(-1);
  return (
    isInString ||
    previous === "." ||
    ((previous === "{" || previous === ",") && innermostOpenBracket(before) === "{")
  );
}
