import { monthHeadings, monthNames, weekdayNames } from "../time/date-names.js";
import type { Language } from "../wording/languages.js";
import { folded, plain } from "./typed-words.js";

interface Vocabulary {
  /** Whole phrases with # for their number, such as "vor # tagen", and the same in English. */
  phrases: Map<string, string>;
  /** Each way to write a month or a weekday, and its token. */
  names: [name: string, token: string][];
}

const ORDINAL_ENDING = /(?<=(?<!\d)\d\d?)(?:st|nd|rd|th|(?:er|ro|\.?[o°]|-?(?:го|ое|е))(?![a-zа-я]))(?!\d)/g;
/** Enough for each plural form. */
const AMOUNTS = [1, 2, 5];
const SHORTEST_START = 3;
const MAX_READINGS = 8;

const vocabularies = new Map<Language, Vocabulary>();

/**
 * Each way to put a folded date of one language into plain English, in which `<M5>` is May and `<D0>` is Monday.
 * There may be several: the French "jui" starts two months, and "mar" a month and a weekday.
 */
export function translations(typed: string, language: Language): string[] {
  const { phrases, names } = vocabularyOf(language);
  const text = plain(typed.replace(ORDINAL_ENDING, ""), language, "date");
  const inDigits = plain(text, language, "number");
  const phrase = phrases.get(phraseKey(inDigits));
  if (phrase) return [phrase.replace("#", /\d+/.exec(inDigits)?.[0] ?? "1")];

  return text.split(/(\p{L}+)/u).reduce(
    (starts, piece) => {
      const fits = (name: string): boolean => (piece.length < SHORTEST_START ? name === piece : name.startsWith(piece));
      const tokens = new Set(names.filter(([name]) => fits(name)).map(([, token]) => token));
      const endings = tokens.size > 0 ? [...tokens] : [phrases.get(piece) ?? piece];
      return starts.flatMap((start) => endings.map((ending) => start + ending)).slice(0, MAX_READINGS);
    },
    [""],
  );
}

function vocabularyOf(language: Language): Vocabulary {
  const known = vocabularies.get(language);
  if (known) return known;
  const tidy = (text: string): string => plain(folded(text), language, "date").replace(/\.$/, "");
  const months = [monthNames(language, "long"), monthHeadings(language)];
  const weekdays = [weekdayNames(language, "long"), weekdayNames(language, "short")];
  const vocabulary: Vocabulary = {
    phrases: new Map(phrasesOf(language).map(([phrase, english]) => [phraseKey(tidy(phrase)), english])),
    names: [
      ...months.flatMap((list) => list.map((name, index): [string, string] => [tidy(name), `<M${index + 1}>`])),
      ...weekdays.flatMap((list) => list.map((name, index): [string, string] => [tidy(name), `<D${index}>`])),
    ],
  };
  vocabularies.set(language, vocabulary);
  return vocabulary;
}

function phrasesOf(language: Language): [phrase: string, english: string][] {
  const named = new Intl.RelativeTimeFormat(language, { numeric: "auto" });
  const counted = new Intl.RelativeTimeFormat(language);
  const phrases: [string, string][] = [[named.format(0, "second"), "now"]];
  for (const sign of [1, -1]) {
    const english = (amount: string): string => (sign > 0 ? `in ${amount}` : `${amount} ago`);
    for (const days of [0, 1, 2]) phrases.push([named.format(sign * days, "day"), english(`${days} days`)]);
    for (const unit of ["day", "week", "month", "year"] as const) {
      // "Через неделю" has no number, nor has "in einer Woche" once its article is gone.
      const uncounted = counted.format(sign, unit).replace("1", "");
      const forms = [uncounted, ...AMOUNTS.map((amount) => counted.format(sign * amount, unit))];
      for (const form of forms) phrases.push([form, english(`# ${unit}`)]);
      phrases.push([named.format(sign, unit), english(`1 ${unit}`)]);
    }
  }
  return phrases;
}

/** Lets "apres demain" and "aujourdhui" through, and "semana que viene" for "proxima semana". */
function phraseKey(text: string): string {
  return text
    .replace(/\d+/, "#")
    .replace(/(.+) (next|last)$/, "$2$1")
    .replace(/[' ]|(?<=\p{L})-(?=\p{L})/gu, "");
}
