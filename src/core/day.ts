import { Temporal } from "temporal-polyfill";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** A UTC day, counted from 1970-01-01. */
export type Day = number;

/** A point in time, in milliseconds from 1970-01-01T00:00Z. */
export type Moment = number;

/** A `Date` or a `Temporal.Instant` stands for its UTC day. */
export type DateLike = Date | Temporal.Instant | Temporal.PlainDate;

/** A proleptic Gregorian date. Months and days count from 1. */
export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

export const MIN_YEAR = -262_143;
export const MAX_YEAR = 262_142;
const MIN_DAY: Day = fromCivil({ year: MIN_YEAR, month: 1, day: 1 });
export const MAX_DAY: Day = fromCivil({ year: MAX_YEAR, month: 12, day: 31 });

export function dayOf(moment: Moment): Day {
  return Math.floor(moment / DAY);
}

export function fromCivil({ year, month, day }: CivilDate): Day {
  // Date.UTC would read the years 0 to 99 as 1900 to 1999.
  return new Date(0).setUTCFullYear(year, month - 1, day) / DAY;
}

export function toCivil(day: Day): CivilDate {
  const date = new Date(day * DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** 0 for Monday to 6 for Sunday. */
export function weekdayOf(day: Day): number {
  return (new Date(day * DAY).getUTCDay() + 6) % 7;
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export function isInRange(day: Day): boolean {
  return day >= MIN_DAY && day <= MAX_DAY;
}

/** The date as RANDEVU writes it: a year has four digits or as many as it needs, unlike the six of ISO. */
export function dateText(utcDay: Day): string {
  const { year, month, day } = toCivil(utcDay);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

export function padded(value: number, digits: number): string {
  return String(value).padStart(digits, "0");
}

/** Reads a date that a caller of the library passed as `argument`. */
export function toDay(date: DateLike, argument: string): Day {
  const day = readDay(date);
  if (isInRange(day)) return day;
  throw new RangeError(
    `${argument} must be a Date, Temporal.Instant or Temporal.PlainDate ` +
      `in the years ${MIN_YEAR} to ${MAX_YEAR}, got ${typeof date === "string" ? `the string "${date}"` : date}`,
  );
}

/** Goes by tag, not by `instanceof`, so that the runtime's own Temporal and other polyfills work too. */
function readDay(date: DateLike): Day {
  switch (Object.prototype.toString.call(date)) {
    case "[object Date]":
      return dayOf(Number(date));
    case "[object Temporal.Instant]":
      return dayOf(Temporal.Instant.from(String(date)).epochMilliseconds);
    case "[object Temporal.PlainDate]":
      // Whatever its calendar, a PlainDate prints as the ISO date and then the calendar in brackets.
      return fromCivil(Temporal.PlainDate.from(String(date).replace(/\[.*/, "")));
    default:
      return Number.NaN;
  }
}

export function soonest(...moments: (Moment | null)[]): Moment | null {
  const known = moments.filter((moment) => moment !== null);
  return known.length > 0 ? Math.min(...known) : null;
}
