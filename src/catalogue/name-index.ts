import SearchableMap from "minisearch/SearchableMap";
import { pacer } from "../pacing.js";
import { initialsOf, nicknamesOf, type Spelling, spellingOf } from "./spelling.js";
import { typosBetween } from "./typos.js";

/** Thousands of names may begin alike. Those that were added first stand for them all. */
const MAX_FOUND = 250;

/** One way to write an object. */
export interface Known extends Spelling {
  object: string;
  place: number;
}

export interface Match {
  known: Known;
  typos: number;
}

type Terms = SearchableMap<Known[]>;

/** Finds objects by their whole name, by its start, or by its words. What a find is worth is for others to say. */
export class NameIndex {
  private readonly starts: Terms = new SearchableMap();
  private readonly letters: Terms = new SearchableMap();
  private readonly words: Terms = new SearchableMap();

  static async of(objects: Iterable<string>): Promise<NameIndex> {
    const index = new NameIndex();
    const pause = pacer();
    let place = 0;
    for (const object of objects) {
      if (++place % 50 === 0) await pause();
      const spelling = spellingOf(object);
      for (const each of [spelling, ...nicknamesOf(object, spelling)]) index.add({ object, place, ...each });
    }
    return index;
  }

  /** Those whose whole name is within so many typos. Another digit is no typo, but OCEANS_ELEVN has one. */
  near({ keys, digits }: Spelling, typos: number): Match[] {
    return keys.flatMap((key) => {
      const letters = lettersOf(key);
      return near(
        this.letters,
        letters,
        typos,
        (known, term) => known.digits === digits || (letters === key && known.keys.includes(term)),
      );
    });
  }

  /** Those that differ only in their digits. */
  seriesOf({ core }: Spelling): Known[] {
    return this.letters.get(lettersOf(core))?.slice(0, MAX_FOUND) ?? [];
  }

  startingWith({ keys }: Spelling): Known[] {
    return keys.flatMap((key) => foremost(startingWith(this.starts, key)));
  }

  /** Those that have each of the words, in any order: begun, or whole and within the typos allowed for it. */
  withWords(words: string[], typosIn: (word: string) => number): Match[] {
    let candidates: Set<Known> | undefined;
    const typos = new Map<Known, number>();
    // A short word begins too many others, so the long ones narrow the search first.
    for (const word of [...new Set(words)].sort((a, b) => b.length - a.length)) {
      const isCandidate = (known: Known): boolean => candidates?.has(known) ?? true;
      const found = new Set(startingWith(this.words, word).filter(isCandidate));
      for (const match of near(this.words, word, typosIn(word), (known) => !found.has(known) && isCandidate(known))) {
        found.add(match.known);
        typos.set(match.known, match.typos + (typos.get(match.known) ?? 0));
      }
      candidates = found;
      if (found.size === 0) break;
    }
    return foremost([...(candidates ?? [])]).map((known) => ({ known, typos: typos.get(known) ?? 0 }));
  }

  private add(known: Known): void {
    const file = (terms: Terms, term: string): unknown => terms.fetch(term, () => []).push(known);
    for (const key of known.keys) {
      file(this.starts, `${key}${known.year ?? ""}`);
      file(this.letters, lettersOf(key));
    }
    for (const word of known.words) file(this.words, word);
    if (known.words.length > 2) file(this.words, initialsOf(known));
  }
}

function lettersOf(key: string): string {
  return key.replace(/\d/g, "") || key;
}

function near(terms: Terms, text: string, allowed: number, isWanted: (known: Known, term: string) => boolean): Match[] {
  // To the library a swap is two edits.
  return [...terms.fuzzyGet(text, 2 * allowed)].flatMap(([term, [found, edits]]) => {
    const wanted = found.filter((known) => isWanted(known, term));
    const typos = edits < 2 || wanted.length === 0 ? edits : typosBetween(text, term);
    return typos > allowed ? [] : wanted.map((known) => ({ known, typos }));
  });
}

function startingWith(terms: Terms, text: string): Known[] {
  const found: Known[] = [];
  for (const each of terms.atPrefix(text).values()) found.push(...each);
  return found;
}

function foremost(found: Known[]): Known[] {
  return found.length > MAX_FOUND ? found.sort((a, b) => a.place - b.place).slice(0, MAX_FOUND) : found;
}
