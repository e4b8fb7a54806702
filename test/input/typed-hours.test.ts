import { expect, test } from "vitest";
import { clockText, hoursText, readHours, readTime } from "../../src/input/typed-hours.js";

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
  ["18-23 Uhr", "18:00-23:00"],
  ["von 18 Uhr 30 bis 23 Uhr", "18:30-23:00"],
  ["8 Uhr abends bis 1 Uhr nachts", "20:00-01:00"],
  ["de 18 h 30 à 23 h", "18:30-23:00"],
  ["de midi a minuit", "12:00-00:00"],
  ["de las 18:00 a las 23:00", "18:00-23:00"],
  ["de 9 a. m. a 5 p. m.", "09:00-17:00"],
  ["de 6 de la tarde a 11 de la noche", "18:00-23:00"],
  ["de 8h à 11h du soir", "20:00-23:00"],
  ["das 7h30 às 11h da noite", "19:30-23:00"],
  ["das 18h às 23h", "18:00-23:00"],
  ["do meio-dia à meia-noite", "12:00-00:00"],
  ["с 18 до 23", "18:00-23:00"],
  ["с 6 до 11 вечера", "18:00-23:00"],
  ["с 9 утра до 2 ночи", "09:00-02:00"],
])("the hours %s are %s", (typed, hours) => {
  expect(hoursText(readHours(typed))).toBe(hours);
});

test.each(["off", " OFF ", "aus", "désactivé", "выкл", "den ganzen Tag", "todo el día", "00:00-24:00"])(
  "%s means no hours",
  (typed) => {
    expect(readHours(typed)).toBeNull();
  },
);

test.each([
  ["6-11", /`06:00-11:00` or `18:00-23:00`/],
  ["de 6 a 11", /`06:00-11:00` or `18:00-23:00`/],
  ["18 утра-23", /can't read/],
  ["9:00-5:00", /`09:00-17:00` or `21:00-05:00`/],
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
  expect(() => readTime("9")).toThrow("`09:00` or `21:00`");
});

test.each(["um 21 Uhr", "à 21h", "a las 9 de la noche", "às 21h", "в 9 вечера"])("the time %s is 21:00", (typed) => {
  expect(readTime(typed)).toBe(21 * 60);
});
