import { expect, test } from "vitest";
import { readBoolean } from "../../src/input/values.js";

test("yes and no are read in every language, also as spreadsheets write them", () => {
  for (const typed of ["on", "1", "ja", "Sí", "VRAI", "sim", "ИСТИНА"]) expect(readBoolean("exact", typed)).toBe(true);
  for (const typed of ["off", "0", "FALSCH", "non", "não", "нет"]) expect(readBoolean("exact", typed)).toBe(false);
  for (const typed of ["", "10", "ja nein"]) expect(() => readBoolean("exact", typed)).toThrow("true or false");
});
