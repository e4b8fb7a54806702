import { styleText } from "node:util";
import { printable } from "../formats/markup.js";
import type { Message } from "../messages/message.js";
import { yearText } from "./year-text.js";

export interface Screen {
  color: boolean;
  columns: number;
  now: number;
}

/** Code spans come first: they hold what people typed, and nothing inside them is markup. */
const MARKUP = /`([^`]*)`|\*\*(.+?)\*\*|<t:(-?\d+):([fFR])>/g;

const DATE: Intl.DateTimeFormatOptions = { weekday: "short", day: "numeric", month: "short", year: "numeric" };
const TIME: Intl.DateTimeFormatOptions = { hour: "2-digit", minute: "2-digit", timeZoneName: "short" };
const UNITS: [Intl.RelativeTimeFormatUnit, seconds: number][] = [
  ["year", 31_557_600],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];

export function screenOf(stream: NodeJS.WriteStream): Screen {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const color = !NO_COLOR && (FORCE_COLOR === undefined ? stream.isTTY && stream.hasColors() : FORCE_COLOR !== "0");
  return { color, columns: stream.columns ?? 80, now: Date.now() };
}

/** A message as the terminal shows it, with times in the machine's zone. */
export function render({ headline, body, year }: Message, screen: Screen): string {
  const indented = body && translate(body, screen).replace(/^(?=.)/gm, "  ");
  return [translate(headline, screen), year && `\n${yearText(year, screen)}\n`, indented].filter(Boolean).join("\n");
}

function translate(markup: string, screen: Screen): string {
  const styled = (style: "bold" | "cyan", text: string): string =>
    screen.color ? styleText(style, text, { validateStream: false }) : text;
  const text = markup.split("\n").map(printable).join("\n");
  return text.replace(MARKUP, (_, code?: string, bold?: string, seconds?: string, style?: string) => {
    if (code !== undefined) return styled("cyan", code);
    if (bold !== undefined) return styled("bold", bold);
    return style === "R"
      ? relativeTime(Number(seconds) - screen.now / 1000)
      : localTime(new Date(Number(seconds) * 1000));
  });
}

function localTime(date: Date): string {
  const era = date.getFullYear() < 1 ? ({ era: "short" } as const) : {};
  return date.toLocaleString("en-GB", { ...DATE, ...era, ...TIME });
}

function relativeTime(seconds: number): string {
  const [unit, size] = UNITS.find(([, length]) => Math.abs(seconds) >= 2 * length) ?? ["second", 1];
  return new Intl.RelativeTimeFormat("en").format(Math.round(seconds / size), unit);
}
