/** How far back the text can matter. */
const LOOK_BACK = 2000;

function innermostOpenBracket(before: string): string | undefined {
  const open: string[] = [];
  for (const [bracket] of before.matchAll(/[()[\]{}]/g)) {
    if ("([{".includes(bracket)) open.push(bracket);
    else open.pop();
  }
  return open.at(-1);
}

/** Members, keys and strings may depend on types. Names in scope do not, and only the stock service knows what can be imported. */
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
