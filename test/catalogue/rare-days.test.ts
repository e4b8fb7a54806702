import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/catalogue/catalogue.js";
import { rareDaysFrom } from "../../src/catalogue/rare-days.js";

test("rare days are those of starred things only", () => {
  const days = rareDaysFrom(22_000, 7);
  expect(days.length).toBeGreaterThan(10);
  expect(days.filter(({ object }) => !CATALOGUE.get(object).isStarred)).toEqual([]);
});
