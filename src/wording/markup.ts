import { type Moment, SECOND } from "../core/day.js";

/** Control characters, line breaks, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const EXCERPT_LENGTH = 60;

/**
 * Shows somebody's text as a code span, inside which Discord formats, links and mentions nothing.
 * Only a backtick could end the span, so a look-alike stands in for it.
 */
export function literal(text: string): string {
  return `\`${printable(text).replaceAll("`", "ˋ") || " "}\``;
}

/** As `literal`, for input of any length that an error quotes. */
export function excerpt(text: string): string {
  return literal(shorten(text, EXCERPT_LENGTH));
}

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, "\ufffd");
}

/** At most `length` UTF-16 units, without half a surrogate pair at the end. */
export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, "")}…`;
}

/** Each reader sees it in their own zone: f is the date and time, F has the weekday too, R is "in 2 hours". */
export function timestamp(moment: Moment, style: "f" | "F" | "R"): string {
  return `<t:${Math.floor(moment / SECOND)}:${style}>`;
}

export function channelMention(id: string): string {
  return `<#${id}>`;
}

export function roleMention(id: string): string {
  return `<@&${id}>`;
}

export function userMention(id: string): string {
  return `<@${id}>`;
}
