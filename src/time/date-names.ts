import { LRUCache } from "lru-cache";
import { DAY, type Day, fromCivil, type Moment, toCivil } from "../core/day.js";
import { type Language, localeOf } from "../wording/languages.js";
import type { Text } from "../wording/text.js";
import { nodeZone } from "./zone-rules.js";
import { isFixedOffset, offsetAt, offsetText } from "./zones.js";

type Width = "long" | "short";

const A_MONDAY: Day = fromCivil({ year: 2024, month: 1, day: 1 });
const formats = new LRUCache<string, Intl.DateTimeFormat>({ max: 200 });

/** "10 May 2024" */
export function longDateText(day: Day): Text {
  return (language) => written(day, language, "long");
}

/** "Friday, 10 May 2024" */
export function fullDateText(day: Day): Text {
  return (language) => written(day, language, "full");
}

/** "10 May 2024, 10:34 CEST" */
export function momentText(moment: Moment, timezone: string): Text {
  const shown = moment + offsetAt(moment, timezone);
  const date = { day: "numeric", month: "short", year: "numeric" } as const;
  return (language) => {
    const format = formatOf(localeOf(language), { ...date, hour: "numeric", minute: "2-digit", timeZoneName: "short" });
    return format.format(shown).replace("UTC", zoneName(moment, timezone, language));
  };
}

/** "CEST", or "UTC-07:00" where Node has no name or one for another offset. */
export function zoneName(moment: Moment, timezone: string, language: Language): string {
  const offset = offsetAt(moment, timezone);
  const isNamed = !isFixedOffset(timezone) && nodeZone(timezone)?.offsetAt(moment) === offset;
  const options = { timeZone: timezone, timeZoneName: "short" } as const;
  const parts = isNamed ? formatOf(localeOf(language), options).formatToParts(moment) : [];
  return parts.find(({ type }) => type === "timeZoneName")?.value ?? `UTC${offsetText(offset)}`;
}

/** "May 2024" */
export function monthText(year: number, month: number): Text {
  return (language) => withYear(year, partsOf(startOf(month), localeOf(language), { month: "long", year: "numeric" }));
}

/** As they stand beside a day, which in Russian is another case than `monthHeadings`. */
export function monthNames(language: Language, width: Width): string[] {
  return Array.from({ length: 12 }, (_, index) =>
    partOf("month", startOf(index + 1), language, { day: "numeric", month: width }),
  );
}

export function monthHeadings(language: Language): string[] {
  return Array.from({ length: 12 }, (_, index) => partOf("month", startOf(index + 1), language, { month: "long" }));
}

/** From Monday. */
export function weekdayNames(language: Language, width: Width): string[] {
  return Array.from({ length: 7 }, (_, index) => partOf("weekday", A_MONDAY + index, language, { weekday: width }));
}

/** English is not among them, since Americans write it too. */
export function putsDayFirst(language: Language): boolean {
  return partsOf(A_MONDAY, language, {})[0]?.type === "day";
}

function written(day: Day, language: Language, dateStyle: "long" | "full"): string {
  return withYear(toCivil(day).year, partsOf(day, localeOf(language), { dateStyle }));
}

/** `Intl` writes the year -1 as 2, of another era. Russian's closing "г." would double a sentence's full stop. */
function withYear(year: number, parts: Intl.DateTimeFormatPart[]): string {
  const text = parts.map(({ type, value }) => (type === "year" ? year : value)).join("");
  return text.replace(/\s\p{L}\.$/u, "");
}

function startOf(month: number): Day {
  return fromCivil({ year: 2024, month, day: 1 });
}

function partOf(name: "month" | "weekday", day: Day, language: Language, options: Intl.DateTimeFormatOptions): string {
  return partsOf(day, language, options).find(({ type }) => type === name)?.value ?? "";
}

function partsOf(day: Day, locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormatPart[] {
  return formatOf(locale, options).formatToParts(day * DAY);
}

function formatOf(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const id = JSON.stringify([locale, options]);
  const format = formats.get(id) ?? new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options });
  formats.set(id, format);
  return format;
}
