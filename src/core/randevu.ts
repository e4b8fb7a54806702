import { blake3 } from "@noble/hashes/blake3.js";
import { Temporal } from "temporal-polyfill";
import { DAY, type DateLike, type Day, dateText, type Moment, toDay } from "./day.js";

const MAX_RANK = 0xffff_ffff;
const NS_PER_MS = 1_000_000;
const utf8 = new TextEncoder();

/** The level of an object's day. Level n or higher comes on one day in 2^n. */
export function rdv(object: string, date: DateLike): number {
  return levelOn(object, toDay(date, "date"));
}

/** The time of one rank on an object's day, truncated to the millisecond. Rank 0 is the main time. */
export function rdvt(rank: number, object: string, date: DateLike): Date {
  return new Date(timeOn(checkedRank(rank), object, toDay(date, "date")));
}

/** The time of one rank on an object's day, to the nanosecond. */
export function rdvtInstant(rank: number, object: string, date: DateLike): Temporal.Instant {
  const day = toDay(date, "date");
  const nanoseconds = nanosecondsOn(checkedRank(rank), object, day);
  return Temporal.Instant.fromEpochMilliseconds(day * DAY).add({ nanoseconds });
}

export function levelOn(object: string, day: Day): number {
  let zeros = 0;
  for (const byte of keyedHash(dateText(day), object)) {
    zeros += Math.clz32(byte) - 24;
    if (byte !== 0) break;
  }
  return zeros;
}

export function timeOn(rank: number, object: string, day: Day): Moment {
  return day * DAY + Math.floor(nanosecondsOn(rank, object, day) / NS_PER_MS);
}

/**
 * Reads the hash as a binary fraction of a day. The sum in doubles and its early stop are part of the
 * definition: exact integer arithmetic gives another nanosecond once in 200 times.
 */
export function nanosecondsOn(rank: number, object: string, day: Day): number {
  let sum = 0;
  let worth = (DAY * NS_PER_MS) / 2;
  let bytesRead = 0;
  for (const byte of keyedHash(`${dateText(day)}_${rank}`, object)) {
    for (let bit = 0x80; bit > 0; bit >>= 1) {
      if (byte & bit) sum += worth;
      worth /= 2;
    }
    bytesRead++;
    if (bytesRead >= 6 && 2 * worth < 1 - (sum % 1)) break;
  }
  return Math.trunc(sum);
}

/** ASCII text, filled up to 32 bytes with zeros. */
export function toKey(text: string): Uint8Array {
  const key = new Uint8Array(32);
  for (let index = 0; index < text.length; index++) key[index] = text.charCodeAt(index);
  return key;
}

export function objectBytes(object: string): Uint8Array {
  // The encoder would quietly hash the word "undefined" for a caller without types.
  if (typeof object !== "string") throw new TypeError(`object must be a string, got ${typeof object}`);
  return utf8.encode(object);
}

function keyedHash(keyText: string, object: string): Uint8Array {
  return blake3(objectBytes(object), { key: toKey(keyText) });
}

function checkedRank(rank: number): number {
  if (Number.isInteger(rank) && rank >= 0 && rank <= MAX_RANK) return rank;
  throw new RangeError(
    `rank must be a whole number from 0 to ${MAX_RANK}, got ${typeof rank === "number" ? rank : `a ${typeof rank}`}`,
  );
}
