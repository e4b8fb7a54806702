import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { expect, test } from "vitest";
import { dateText } from "../../src/core/day.js";
import { readDate } from "../../src/formats/typed-date.js";

const WEDNESDAY = Date.parse("2024-05-08") / 86_400_000;
const read = (typed) => dateText(readDate(typed, WEDNESDAY));

test.each([
  ...["2024-05-10", "2024/5/10", "2024.05.10.", "20240510", " 2024–05–10 ", "２０２４/５/１０", "2024年5月10日"],
  ...[
    "10 May 2024",
    "10th of may, 2024",
    "10-MAY-2024",
    "10. May 2024",
    "May 10, 2024",
    "may 10th 2024",
    "2024 May 10",
  ],
  ...[
    "Friday, 10 May 2024",
    "fri 2024-05-10",
    "friday",
    "this Fri.",
    "in 2 days",
    "2024-131",
    "2024-W19-5",
    "2024W195",
  ],
  ...["2024-05-10T23:59:59Z", "2024-05-10 00:00", "2024-05-11T01:30+02:00"],
])("%s is 10 May 2024", (typed) => {
  expect(read(typed)).toBe("2024-05-10");
});

test.each([
  ["25.12.2026", "2026-12-25"],
  ["12/25/2026", "2026-12-25"],
  ["5/5/2024", "2024-05-05"],
  ["Sept 3, 2024", "2024-09-03"],
  ["Today", "2024-05-08"],
  ["wednesday", "2024-05-08"],
  ["tomorrow", "2024-05-09"],
  ["next monday", "2024-05-13"],
  ["last friday", "2024-05-03"],
  ["in a week", "2024-05-15"],
  ["3 days ago", "2024-05-05"],
  ["2020-W53-7", "2021-01-03"],
  ["0099-01-05", "0099-01-05"],
  ["-0001-03-09", "-0001-03-09"],
  ["+010000-03-15", "+10000-03-15"],
  ["-262143-01-01", "-262143-01-01"],
])("%s is %s", (typed, date) => {
  expect(read(typed)).toBe(date);
});

test.each([
  ["10/05/2024", /10 May 2024 or 5 October 2024/],
  ["10.05.2024", /10 May 2024 or 5 October 2024/],
  ["next friday", /10 May 2024 or 17 May 2024/],
  ["2023-02-29", /February 2023 has 28 days/],
  ["2024-13-01", /no month 13/],
  ["2024-05-00", /no day 0/],
  ["2024-05-10 23:30 +99", /no valid time/],
  ["2023-366", /2023 has 365 days/],
  ["2024-W53-1", /no week 53/],
  ["Monday, 10 May 2024", /is a Friday/],
  ["10 May", /year in full/],
  ["25/12/26", /year in full/],
  ["+262143-01-01", /outside the years/],
  ["in 999999999 years", /outside the years/],
  ["soon", /no date that I can read/],
])("%s is refused with the cause", (typed, cause) => {
  expect(() => read(typed)).toThrow(cause);
});

test("ordinal and week dates agree with Temporal", () => {
  fc.assert(
    fc.property(fc.nat(200_000), (days) => {
      const date = new Temporal.PlainDate(1700, 1, 1).add({ days });
      expect(read(`${date.year}-${String(date.dayOfYear).padStart(3, "0")}`)).toBe(String(date));
      expect(read(`${date.yearOfWeek}-W${String(date.weekOfYear).padStart(2, "0")}-${date.dayOfWeek}`)).toBe(
        String(date),
      );
    }),
  );
});
