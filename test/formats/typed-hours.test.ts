import { expect, test } from "vitest";
import { clockText, hoursText, readHours, readTime } from "../../src/formats/typed-hours.js";

test.each([
  ["18:00-23:30", "18:00-23:30"],
  ["6pm-11pm", "18:00-23:00"],
  ["6:30 P.M. to 11 p.m.", "18:30-23:00"],
  ["22:00 – 02:00", "22:00-02:00"],
  ["6-11pm", "18:00-23:00"],
  ["9-5pm", "09:00-17:00"],
  ["10pm-2", "22:00-02:00"],
  ["18-23", "18:00-23:00"],
  ["1800-2330", "18:00-23:30"],
  ["18h30-24h", "18:30-00:00"],
  ["10:00-12:00", "10:00-12:00"],
  ["noon-midnight", "12:00-00:00"],
])("the hours %s are %s", (typed, hours) => {
  expect(hoursText(readHours(typed))).toBe(hours);
});

test.each(["off", " OFF ", "00:00-24:00"])("%s means no hours", (typed) => {
  expect(readHours(typed)).toBeNull();
});

test.each([
  ["6-11", /before or after noon/],
  ["9:00-5:00", /before or after noon/],
  ["10:00-midnight", /before or after noon/],
  ["18:00-18:00", /same time/],
  ["18:00", /can't read/],
  ["25:00-26:00", /can't read/],
  ["13pm-2am", /can't read/],
])("the hours %s are refused", (typed, cause) => {
  expect(() => readHours(typed)).toThrow(cause);
});

test("a time of day reads on either clock, but a bare hour is not guessed", () => {
  expect(["9:30", "9pm", "12am", "21", "24:00"].map((typed) => clockText(readTime(typed)))).toEqual([
    "09:30",
    "21:00",
    "00:00",
    "21:00",
    "00:00",
  ]);
  expect(() => readTime("9")).toThrow(/before or after noon/);
});
