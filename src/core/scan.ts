import { type DateLike, type Day, dateText, daysInMonth, MAX_DAY, MAX_YEAR, toCivil, toDay } from "./day.js";
import { levelOn, objectBytes, toKey } from "./randevu.js";
import { KERNEL_MAX_BYTES, prepareKernel } from "./scan-kernel.js";

const ASCII_ZERO = 0x30;

/** The object's levels on `days` days in a row, starting with `firstDate`. Far faster than `rdv` in a loop. */
export function scanRdv(object: string, firstDate: DateLike, days: number): Uint8Array {
  const first = toDay(firstDate, "firstDate");
  if (!Number.isInteger(days) || days < 0 || first + days - 1 > MAX_DAY) {
    throw new RangeError(`days must be a whole number from 0 that ends by the year ${MAX_YEAR}, got ${days}`);
  }
  return scanLevels(object, first, days);
}

function scanLevels(object: string, first: Day, days: number): Uint8Array {
  const levels = new Uint8Array(days);
  const bytes = objectBytes(object);
  if (bytes.length > KERNEL_MAX_BYTES) return levels.map((_, index) => levelOn(object, first + index));

  const firstWord = prepareKernel(bytes);
  let index = 0;
  while (index < days) {
    // Within a year only the last four digits of the key change.
    const text = dateText(first + index);
    const key = new DataView(toKey(text).buffer);
    let { year, month, day } = toCivil(first + index);
    for (; month <= 12 && index < days; month++, day = 1) {
      writeTwoDigits(key, text.length - 5, month);
      for (const last = daysInMonth(year, month); day <= last && index < days; day++, index++) {
        writeTwoDigits(key, text.length - 2, day);
        const word = firstWord(key);
        levels[index] = word === 0 ? levelOn(object, first + index) : Math.clz32(word);
      }
    }
  }
  return levels;
}

export interface LevelledDay {
  day: Day;
  level: number;
}

/** The days from `first` to `last` that reach `minLevel`. Scans little further than the caller reads. */
export function* daysAtLevel(object: string, minLevel: number, first: Day, last: Day): Generator<LevelledDay> {
  const stride = 2 ** (minLevel + 2);
  for (let start = first; start <= last; start += stride) {
    const levels = scanLevels(object, start, Math.min(stride, last - start + 1));
    for (let index = 0; index < levels.length; index++) {
      const level = levels[index] ?? 0;
      if (level >= minLevel) yield { day: start + index, level };
    }
  }
}

function writeTwoDigits(key: DataView, at: number, value: number): void {
  key.setUint8(at, ASCII_ZERO + Math.trunc(value / 10));
  key.setUint8(at + 1, ASCII_ZERO + (value % 10));
}
