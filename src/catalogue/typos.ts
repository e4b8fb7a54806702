export interface Difference {
  typed: string;
  right: string;
  typos: number;
}

/** How many letters were added, dropped, changed or swapped. It stops counting once they are more than `max`. */
export function typosBetween(a: string, b: string, max: number): number {
  const from = (inA: number, inB: number, left: number): number => {
    let [i, j] = [inA, inB];
    for (; i < a.length && a.charCodeAt(i) === b.charCodeAt(j); i++) j++;
    const surplus = Math.abs(a.length - i - (b.length - j));
    if (i === a.length || j === b.length || surplus > left) return surplus;
    if (left === 0) return 1;
    const swapped = a[i] === b[j + 1] && a[i + 1] === b[j] ? from(i + 2, j + 2, left - 1) : left;
    return 1 + Math.min(from(i + 1, j, left - 1), from(i, j + 1, left - 1), from(i + 1, j + 1, left - 1), swapped);
  };
  return from(0, 0, max);
}

/** Moonlighter and Predators are no typos for Moonlight and Predator. */
export function mayBeTypo({ typed, right, typos }: Difference): boolean {
  return typed.length >= 2 + 2 * typos && (!typed.startsWith(right) || undoubled(typed) === undoubled(right));
}

/**
 * Whether it looks like a slip of the fingers, and not like another title. The shorter the name's `core`, the likelier
 * it is another word. A name of `realWords` alone, such as Night Club, is seldom a slip.
 */
export function isSlip(difference: Difference, core: string, realWords: boolean): boolean {
  const { typed, right, typos } = difference;
  if (!mayBeTypo(difference)) return false;
  // The parts of a series differ at the end: Dragon Ball Z and GT.
  const endsAlike = typed.at(-1) === right.at(-1);
  if (realWords) return typed === core && typos === 1 && core.length >= 11 && endsAlike;
  if (sorted(typed) === sorted(right) || undoubled(typed) === undoubled(right)) return core.length >= 3 + 2 * typos;
  return (typos === 1 || endsAlike) && core.length >= (typos === 1 ? 7 : 11) + (typed[0] === right[0] ? 0 : 2);
}

function sorted(text: string): string {
  return [...text].sort().join("");
}

function undoubled(text: string): string {
  return text.replace(/(.)\1+/g, "$1");
}
