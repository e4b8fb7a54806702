import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CompactCalendar } from "../../src/index.js";

const iso = (date) => date.toISOString().slice(0, 10);
const anyDay = fc.integer({ min: 19_000, max: 20_500 }).map((day) => new Date(day * 86_400_000));

function filled(dates) {
  const calendar = new CompactCalendar(2023, 2024);
  for (const date of dates) calendar.insert(date);
  return calendar;
}

test("behaves as a plain Set of the days in its years", () => {
  fc.assert(
    fc.property(fc.array(anyDay, { size: "medium" }), anyDay, (dates, probe) => {
      const [calendar, set] = [new CompactCalendar(2023, 2024), new Set()];
      for (const date of dates) {
        const inRange = /^202[34]/.test(iso(date));
        expect(calendar.insert(date)).toBe(inRange);
        if (inRange) set.add(iso(date));
      }
      const sorted = [...set].sort();
      expect([...calendar].map(String)).toEqual(sorted);
      expect(calendar.count()).toBe(set.size);
      for (const date of [probe, ...dates.slice(0, 5)]) {
        expect(calendar.contains(date)).toBe(set.has(iso(date)));
        expect(calendar.firstAfter(date)?.toString()).toBe(sorted.find((day) => day > iso(date)));
      }
      expect(calendar.equals(filled(dates.toReversed()))).toBe(true);
      expect(calendar.equals(filled([...dates, probe]))).toBe(set.has(iso(probe)) || !/^202[34]/.test(iso(probe)));
      expect(CompactCalendar.fromBytes(calendar.toBytes()).equals(calendar)).toBe(true);
    }),
  );
});

test("calendars over different years differ, even when empty", () => {
  expect(new CompactCalendar(-1, 0).equals(new CompactCalendar(0, 1))).toBe(false);
});

test("bytes with any one bit changed, or cut short, are refused", () => {
  const bytes = filled([new Date("2024-02-29")]).toBytes();
  for (let bit = 0; bit < bytes.length * 8; bit++) {
    expect(() => CompactCalendar.fromBytes(bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit % 8))))).toThrow(
      RangeError,
    );
  }
  for (const length of bytes.keys()) {
    expect(() => CompactCalendar.fromBytes(bytes.slice(0, length))).toThrow(RangeError);
  }
});

test("the bytes are as documented, and a 30 February is refused even with the right checksum", () => {
  const sealed = (february) => {
    const body = Buffer.from(`01000007e8000007e800000000${february}${"00000000".repeat(10)}`, "hex");
    return Buffer.concat([body, Buffer.from(crc32(body).toString(16).padStart(8, "0"), "hex")]);
  };
  expect([...CompactCalendar.fromBytes(sealed("10000000"))].map(String)).toEqual(["2024-02-29"]);
  expect(() => CompactCalendar.fromBytes(sealed("20000000"))).toThrow(/too many days/);
});

test("years out of order or range are refused by name", () => {
  expect(() => new CompactCalendar(2024, 2023)).toThrow(/^lastYear /);
  expect(() => new CompactCalendar(-262_144, 0)).toThrow(/^firstYear /);
});
