import type { CatalogueEntry } from "./catalogue.js";
import type { Reading } from "./readings.js";
import { type Match, Terms } from "./terms.js";
import type { Difference } from "./typos.js";

/** An entry of the catalogue, or a name that somebody watches. */
type Thing = Pick<CatalogueEntry, "object"> & Partial<CatalogueEntry>;

export interface Find {
  object: string;
  typos: number;
}

/** Finds things by a whole title, by its start, or by its words. What a find is worth is for others to say. */
export class NameIndex<T extends Thing = Thing> {
  private readonly keys = new Terms<T>();
  private readonly words = new Terms<T>();

  add(thing: T, { keys, words }: Reading): void {
    for (const key of keys) this.keys.add(key, thing);
    for (const word of words) this.words.add(word, thing);
  }

  hasWord(word: string): boolean {
    return this.words.get(word).length > 0;
  }

  called(typed: Reading): T[] {
    return [...new Set(typed.keys.flatMap((key) => this.keys.get(key)))].filter((thing) => fits(thing, typed));
  }

  /** Those with a title within two typos, of a sort that `isTypo` accepts. */
  near(typed: Reading, isTypo: (difference: Difference) => boolean): Find[] {
    const matches = typed.keys.flatMap((key) =>
      this.keys.near(key, 2).filter(({ term, typos }) => isTypo({ typed: key, right: term, typos })),
    );
    return findsOf(matches, typed);
  }

  startingWith(typed: Reading): Find[] {
    const matches = typed.keys.flatMap((key) => this.keys.startingWith(key));
    return findsOf(matches, typed);
  }

  /** Those that have each word in one of their titles, in any order: begun, or whole with a typo. */
  withWords(typed: Reading): Find[] {
    let found: Map<string, number> | undefined;
    for (const word of new Set(typed.words)) {
      const mistyped = word.length > 3 ? this.words.near(word, 1) : [];
      const finds = findsOf([...mistyped, ...this.words.startingWith(word)], typed);
      const before = found;
      found = new Map(
        finds
          .filter(({ object }) => before?.has(object) ?? true)
          .map(({ object, typos }) => [object, typos + (before?.get(object) ?? 0)]),
      );
      if (found.size === 0) break;
    }
    return Array.from(found ?? [], ([object, typos]) => ({ object, typos }));
  }
}

function findsOf(matches: Match<Thing>[], typed: Reading): Find[] {
  const finds: Find[] = [];
  for (const { values, typos } of matches) {
    for (const thing of values) if (fits(thing, typed)) finds.push({ object: thing.object, typos });
  }
  return finds;
}

/** A remake is another thing. But sources differ by a year on when a film came out. */
function fits(thing: Thing, { year, kind }: Reading): boolean {
  const isSameYear = year === undefined || Math.abs(year - (thing.year ?? 0)) <= (thing.kind === "film" ? 1 : 0);
  return isSameYear && (kind === undefined || kind === thing.kind);
}
