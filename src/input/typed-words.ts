import { LANGUAGES, type Language } from "../wording/languages.js";

/** What stands in for the words that a pattern matches. The patterns have no accents, and "" drops a word. */
type Replacements = Record<string, string>;

/** Of folded text. With `\p{L}` each pattern would take far longer to compile. */
const LETTER = "[a-zа-я]";

/** The small words that `Intl` has no name for. A language that is missing here is still read without them. */
const SMALL_WORDS: Partial<Record<Language, Record<"date" | "hours" | "answer", Replacements>>> = {
  en: {
    date: { "": "on|the", "in 2 days": "day after tomorrow", "2 days ago": "day before yesterday" },
    hours: { "": "from|between|at|in the|o'clock", "-": "and" },
    answer: { true: "yes|on|1", false: "no|off|0" },
  },
  de: {
    date: {
      "": "am|de[mnr]|eine[mr]",
      this: "diese[mnr]",
      next: "(?:na|nae)chste[mnr]|kommende[mnr]",
      last: "(?:letzte|vorige|vergangene)[mnr]",
      marz: "maerz",
      ubermorgen: "uebermorgen",
      samstag: "sonnabend",
    },
    hours: {
      "": "von|zwischen|um",
      "-": "bis|und",
      h: "uhr",
      noon: "mittag",
      midnight: "mitternacht",
      off: "aus|immer|keine|(?:den )?ganzen tag|ganztags",
    },
    answer: { true: "ja|an|wahr", false: "nein|aus|falsch" },
  },
  es: {
    date: {
      "": "el|del?|una?",
      this: "este",
      next: "proximo|que viene",
      last: "pasado",
      dentro: "en",
      septiembre: "setiembre",
    },
    hours: {
      "": "del?|desde|entre|por|las?|el|^a",
      "-": "a(?![. ]*m\\b)|al|hasta|y",
      h: "hr?s\\.?|horas?",
      noon: "mediodia",
      midnight: "medianoche",
      off: "no|siempre|desactivado|todo dia",
    },
    answer: { true: "si|verdadero", false: "falso" },
  },
  fr: {
    date: { "": "le|une?", this: "ce", next: "prochain", last: "dernier|passe", 1: "premier" },
    hours: {
      "": "de|du|entre|^a",
      "-": "jusqu'a|a|et",
      h: "heures?",
      noon: "midi",
      midnight: "minuit",
      off: "non|toujours|desactive|toute la journee",
    },
    answer: { true: "oui|vrai", false: "non|faux" },
  },
  "pt-BR": {
    date: {
      "": "n?[ao]|de|dia|feira|uma?",
      this: "n?est[ae]",
      next: "proxim[ao]|que vem",
      last: "passad[ao]|ultim[ao]",
      daqui: "em",
    },
    hours: {
      "": "d[aeo]s?|entre|min|^as?",
      "-": "ate(?: as?| o)?|a[os]?|e",
      h: "hr?s|horas?",
      noon: "meio[- ]dia",
      midnight: "meia[- ]noite",
      off: "nao|sempre|desativado|desligado|(?:o )?dia todo",
    },
    answer: { true: "sim|verdadeiro", false: "nao|falso" },
  },
  ru: {
    date: {
      "": "во?|г|года",
      this: "эт(?:от|[аоу])",
      next: "следующ[а-я]+",
      last: "прошл[а-я]+",
      среда: "среду",
      пятница: "пятницу",
      суббота: "субботу",
    },
    hours: {
      "": "со?|от|в",
      "-": "до|по",
      h: "ч\\.?|час(?:а|ов)?",
      noon: "полдень|полудня",
      midnight: "пол(?:ночь|у?ночи)",
      off: "нет|всегда|выкл(?:ючено)?|круглосуточно|весь день",
    },
    answer: { true: "да|вкл|истина", false: "нет|выкл|ложь" },
  },
};

/** Lower case, without accents, and with one kind of space, dash and apostrophe. */
export function folded(typed: string): string {
  return typed
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}\p{Default_Ignorable_Code_Point}]/gu, "")
    .normalize("NFC")
    .replace(/[\p{Pd}−]/gu, "-")
    .replaceAll("’", "'")
    .replace(/\s+/g, " ")
    .trim();
}

/** Replaces a language's small words in folded text. A word that is dropped takes its hyphen along: "sexta-feira". */
export function plain(text: string, language: Language, topic: "date" | "hours" | "answer"): string {
  let result = text;
  for (const [meaning, words] of Object.entries(SMALL_WORDS[language]?.[topic] ?? {})) {
    const hyphen = meaning === "" && topic === "date" ? "-?" : "";
    const pattern = new RegExp(`${hyphen}(?<!${LETTER})(?:${words})(?!${LETTER})`, "g");
    result = result.replace(pattern, meaning).replace(/ +/g, " ").trim();
  }
  return result;
}

/** What `read` makes of a text in the first language in which it makes anything. For words that no two share. */
export function inAnyLanguage<T>(read: (language: Language) => T | undefined): T | undefined {
  for (const language of LANGUAGES) {
    const result = read(language);
    if (result !== undefined) return result;
  }
  return undefined;
}
