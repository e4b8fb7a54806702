import type { Language } from "../wording/languages.js";
import { CATALOGUE, type CatalogueEntry } from "./catalogue.js";
import { keysOf, plainName, wordsOf } from "./keys.js";
import { NameIndex } from "./name-index.js";
import { readingsOf } from "./readings.js";

const LANGUAGE_TAG = /^[a-z]{2}(?:-419)?: /;
/** Only a title with a language loses these, since Die Hard is not German. */
const TAG_AND_ARTICLE = /^[a-z]{2}(?:-419)?: (?:(?:Der|Die|Das|Les?|Las?|El|Los|Os?|As) |L')?/;

let index: NameIndex<CatalogueEntry> | undefined;

/** The entries that have this as one of their titles, however it is written, but without typos. */
export function thingsCalled(title: string): CatalogueEntry[] {
  return catalogueIndex().called(readingsOf(plainName(title))[0]);
}

export function titleIn({ title, otherTitles }: CatalogueEntry, language: Language): string {
  const tag = `${language.slice(0, 2)}: `;
  return otherTitles.find((other) => other.startsWith(tag))?.slice(tag.length) ?? title;
}

/** The first call takes a tenth of a second. */
export function catalogueIndex(): NameIndex<CatalogueEntry> {
  if (index) return index;
  index = new NameIndex();
  for (const entry of CATALOGUE.values()) {
    const titles = new Set([entry.title, entry.object]);
    for (const other of entry.otherTitles)
      titles.add(other.replace(LANGUAGE_TAG, "")).add(other.replace(TAG_AND_ARTICLE, ""));
    for (const title of titles) {
      const name = plainName(title);
      const words = wordsOf(name, entry.object);
      index.add(entry, { words, keys: keysOf(name, words) });
    }
  }
  return index;
}
