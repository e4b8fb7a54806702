import { html } from "hono/html";
import type { HtmlEscapedString } from "hono/utils/html";
import type { Moment } from "../../core/day.js";
import { LANGUAGES, type Language, localeOf } from "../../wording/languages.js";
import { rarityOf } from "../../wording/levels.js";
import { say, type Text, word } from "../../wording/text.js";

export type Html = HtmlEscapedString | Promise<HtmlEscapedString>;

export const DEFAULT_LEVEL = 5;

/** For whom, when and where a page is written. */
export interface View {
  language: Language;
  now: Moment;
  origin: string;
  /** What `PUBLIC_URL` has after its origin. */
  base: string;
}

export const MOMENT_FORMAT: Intl.DateTimeFormatOptions = {
  weekday: "short",
  day: "numeric",
  month: "short",
  year: "numeric",
  hour: "numeric",
  minute: "2-digit",
  timeZoneName: "short",
};

/** Made at the start, since loading a language's dates would hold up the event loop. */
const UTC_FORMATS = new Map(
  LANGUAGES.map((language) => [
    language,
    Intl.DateTimeFormat(localeOf(language), { ...MOMENT_FORMAT, timeZone: "UTC" }),
  ]),
);

/** The address of an object's page, or with an `ending` that of its picture or its calendar. */
export function pathOf(object: string, level: number = DEFAULT_LEVEL, ending: string = ""): string {
  return `/o/${encodeURIComponent(object)}${ending}${level === DEFAULT_LEVEL ? "" : `?level=${level}`}`;
}

export function titleOf({ object, title }: { object: string; title?: string }): string {
  return title ?? object.replaceAll("_", " ");
}

export function inUtc(at: Moment): Text {
  return (language) => UTC_FORMATS.get(language)?.format(at) ?? "";
}

/** In UTC, until the script puts it into the visitor's own zone. */
export function time(at: Moment, { language }: View): Html {
  return html`<time datetime="${new Date(at).toISOString()}">${word(inUtc(at), language)}</time>`;
}

export function badge(level: number): Html {
  return html`<span class="badge ${rarityOf(level).name}">RDV${level}</span>`;
}

/** Words with the bot's markup for code and bold type. */
export function prose(text: Text, { language }: View, code = (name: string): Html => html`<code>${name}</code>`): Html {
  const pieces = word(text, language).split(/(`[^`]*`|\*\*.+?\*\*)/);
  return html`${pieces.map((piece, index) => {
    if (index % 2 === 0) return piece;
    return piece.startsWith("`") ? code(piece.slice(1, -1)) : html`<b>${piece.slice(2, -2)}</b>`;
  })}`;
}

export function section(heading: Text, content: Html, view: View): Html {
  return html`<section><h2>${prose(heading, view)}</h2>${content}</section>`;
}

export function howItWorks(view: View): Html {
  return section(say("web.how"), html`<p>${prose(say("web.how.body"), view)}</p>`, view);
}
