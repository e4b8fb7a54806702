/** How many letters were added, dropped, changed or swapped. MiniSearch's own distance counts a swap as two. */
export function typosBetween(a: string, b: string): number {
  let [twoAbove, above]: [number[], number[]] = [[], [...Array(b.length + 1).keys()]];
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const changed = (above[j] ?? 0) + (a[i] === b[j] ? 0 : 1);
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? (twoAbove[j - 1] ?? 0) + 1 : changed;
      row.push(Math.min(changed, swapped, (above[j + 1] ?? 0) + 1, (row[j] ?? 0) + 1));
    }
    [twoAbove, above] = [above, row];
  }
  return above[b.length] ?? 0;
}
