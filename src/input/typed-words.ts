import { LANGUAGES, type Language } from "../wording/languages.js";

/** What stands in for the words that a pattern matches. The patterns have no accents, and "" drops a word. */
type Replacements = Record<string, string>;

/** Numbers stand apart from dates, since "sept" and "dez" are months too. */
type Topic = "date" | "number" | "hours" | "zone" | "answer";

/** Of folded text. With `\p{L}` each pattern would take far longer to compile. */
const LETTER = "[a-zа-я]";

/** The small words that `Intl` has no name for. A language that is missing here is still read without them. */
const SMALL_WORDS: Partial<Record<Language, Record<Topic, Replacements>>> = {
  en: {
    date: {
      "": "on|the",
      "in 2 days": "day after tomorrow",
      "2 days ago": "day before yesterday",
      "this night": "tonight",
      night: "evening",
    },
    hours: { "": "from|between|at|in the|o'clock", "-": "and" },
    number: fromTwo("two three four five six seven eight nine ten eleven twelve"),
    zone: { "": "time(?: ?zone)?$" },
    answer: { true: "yes|on|1", false: "no|off|0" },
  },
  de: {
    date: {
      "": "am|de[mnr]|eine[mr]",
      this: "diese[mnr]",
      next: "(?:nae?chste|kommende)[mnrs]?",
      last: "(?:letzte|vorige|vergangene)[mnrs]?",
      night: "abend|nacht",
      "$1 night": "([a-z]+tag|mittwoch)(?:abend|nacht)",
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
    number: fromTwo("zwei drei vier fue?nf sechs sieben acht neun zehn elf zwoe?lf"),
    zone: { $1: "(.+?)(?:er)? (?:orts)?zeit$" },
    answer: { true: "ja|an|wahr", false: "nein|aus|falsch" },
  },
  es: {
    date: {
      "": "el|la|del?|una?",
      this: "est[ae]",
      next: "proxim[ao]|que viene",
      last: "pasad[ao]",
      night: "(?:por |en )?noche",
      "last night": "anoche",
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
    number: fromTwo("dos tres cuatro cinco seis siete ocho nueve diez once doce"),
    zone: { "": "^(?:hora|horario) de(?: la(?= ciudad))?" },
    answer: { true: "si|verdadero", false: "falso" },
  },
  fr: {
    date: {
      "": "l[ae]|une?",
      this: "ce|cette",
      next: "prochaine?",
      last: "derniere?|passee?",
      night: "soir|nuit",
      1: "premier",
    },
    hours: {
      "": "de|du|entre|^a",
      "-": "jusqu'a|a|et",
      h: "heures?",
      noon: "midi",
      midnight: "minuit",
      off: "non|toujours|desactive|toute la journee",
    },
    number: fromTwo("deux trois quatre cinq six sept huit neuf dix onze douze"),
    zone: { "": "^heure d[eu]?" },
    answer: { true: "oui|vrai", false: "non|faux" },
  },
  "pt-BR": {
    date: {
      "": "n?[ao]|de|dia|feira|uma?",
      this: "n?est[ae]",
      next: "proxim[ao]|que vem",
      last: "passad[ao]|ultim[ao]",
      night: "noite",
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
    number: fromTwo("dois|duas tres quatro cinco seis sete oito nove dez onze doze"),
    zone: { "": "^(?:hora|horario|fuso(?: horario)?) d[aeo]" },
    answer: { true: "sim|verdadeiro", false: "nao|falso" },
  },
  ru: {
    date: {
      "": "во?|на|один|одну|г|года",
      this: "эт(?:от|им|[аоу])",
      next: "следующ[а-я]+",
      last: "прошл[а-я]+",
      night: "вечером",
      неделя: "недел[ею]",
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
    number: fromTwo("дв[ае] три четыре пять шесть семь восемь девять десять одиннадцать двенадцать"),
    zone: { "": "^по|врем(?:я|ени)", мск: "москве|московско(?:е|му)" },
    answer: { true: "да|вкл|истина", false: "нет|выкл|ложь" },
  },
};

function fromTwo(numbers: string): Replacements {
  return Object.fromEntries(numbers.split(" ").map((words, index) => [index + 2, words]));
}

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
export function plain(text: string, language: Language, topic: Topic): string {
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
