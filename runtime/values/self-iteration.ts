// A one-bit value is its own only element. Jest compares two iterables by stepping through both and comparing their
// elements, and misses that cycle. So where such iterations are opened in pairs, one pair inside the other with none
// coming to its end, the innermost pair is empty. Any other iteration is left alone.

const MAX_NESTED_STEPS = 64;

/** The openings of one pair, each with the steps that were under way. */
type Pair = number[];

/** The last iteration to be opened, until it takes its first step or gets a partner. */
let waiting: Pair | undefined;
let nestedSteps = 0;

function* once<T>(value: T, pair: Pair): IterableIterator<T> {
  waiting = undefined;
  if (pair[1] > MAX_NESTED_STEPS) return;
  nestedSteps += pair.length - 1;
  yield value;
  nestedSteps = 0;
}

export function iterateSelf<T>(value: T): IterableIterator<T> {
  const pair = waiting ?? [];
  waiting = pair.push(nestedSteps) < 2 ? pair : undefined;
  return once(value, pair);
}
