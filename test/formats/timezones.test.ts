import { expect, test } from "vitest";
import { readTimezone, suggestTimezones } from "../../src/formats/timezones.js";

const NOW = Date.parse("2030-01-15");

test.each([
  ["europe/BERLIN", "Europe/Berlin"],
  ["new york", "America/New_York"],
  ["Mumbai", "Asia/Kolkata"],
  ["sao paulo", "America/Sao_Paulo"],
  ["Seattle", "America/Los_Angeles"],
  ["India Time", "Asia/Kolkata"],
  ["Sydney", "Australia/Sydney"],
  ["japan", "Asia/Tokyo"],
  ["JST", "Asia/Tokyo"],
  ["utc", "UTC"],
  ["UTC+5:30", "+05:30"],
])("the time zone %s is %s", (typed, zone) => {
  expect(readTimezone(typed, NOW)).toBe(zone);
});

test("an ambiguous abbreviation gets its candidates, and an unknown place a hint", () => {
  for (const zone of ["Asia/Kolkata", "Asia/Jerusalem", "Europe/Dublin"]) {
    expect(() => readTimezone("IST", NOW)).toThrow(zone);
  }
  expect(() => readTimezone("Portland", NOW)).toThrow(/Los_Angeles.*New_York/);
  expect(() => readTimezone("Atlantis", NOW)).toThrow(/no time zone `Atlantis`/);
});

test("zones are suggested from the start of a city's name, and the first suggestions are accepted", () => {
  expect(suggestTimezones("hamb")[0]).toMatchObject({ label: "Hamburg", timezone: "Europe/Berlin" });
  for (const { timezone } of suggestTimezones("").slice(0, 25)) expect(readTimezone(timezone, NOW)).toBe(timezone);
});
