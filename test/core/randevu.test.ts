import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { afterEach, describe, expect, test, vi } from "vitest";
import { rdv, rdvt, rdvtInstant, scanRdv } from "../../src/index.js";
import { tsv } from "../support/fixtures.js";

const vectors = tsv("randevu-vectors.tsv").map(([date, rank, level, nanoseconds, object]) => {
  const plainDate = new Temporal.PlainDate(.../^([+-]?\d+)-(\d+)-(\d+)$/.exec(date).slice(1).map(Number));
  const midnight = plainDate.toZonedDateTime("UTC").toInstant();
  return { plainDate, midnight, object, rank: Number(rank), level: Number(level), nanoseconds: BigInt(nanoseconds) };
});
const anyDate = fc.date({ min: new Date("-262143-01-01"), max: new Date("+262142-12-31"), noInvalidDate: true });

describe("the reference's vectors", () => {
  afterEach(() => vi.unstubAllEnvs());

  test.each(["UTC", "Pacific/Kiritimati", "America/St_Johns"])("all match in the zone %s", (zone) => {
    vi.stubEnv("TZ", zone);
    expect(vectors).toHaveLength(264);
    for (const { plainDate, midnight, object, rank, level, nanoseconds } of vectors) {
      const lastMillisecond = new Date(midnight.epochMilliseconds + 86_399_999);
      for (const date of [plainDate, midnight, lastMillisecond]) {
        expect(rdv(object, date)).toBe(level);
        expect(scanRdv(object, date, 1)[0]).toBe(level);
        expect(rdvtInstant(rank, object, date).epochNanoseconds - midnight.epochNanoseconds).toBe(nanoseconds);
        expect(rdvt(rank, object, date).getTime() - midnight.epochMilliseconds).toBe(Number(nanoseconds / 1_000_000n));
      }
    }
  });
});

test("an RDVT lies within its day", () => {
  fc.assert(
    fc.property(fc.nat(0xffff_ffff), fc.string({ unit: "grapheme" }), anyDate, (rank, object, date) => {
      expect(Math.floor(rdvt(rank, object, date) / 86_400_000)).toBe(Math.floor(date / 86_400_000));
    }),
  );
});

test("each level is half as frequent as the one before", () => {
  const days = 2 ** 14;
  fc.assert(
    fc.property(fc.string(), (object) => {
      const levels = Array.from({ length: days }, (_, day) => rdv(object, new Date(day * 86_400_000)));
      for (let level = 1; level <= 8; level++) {
        const expected = days / 2 ** level;
        expect(Math.abs(levels.filter((each) => each >= level).length - expected)).toBeLessThan(
          5 * Math.sqrt(expected),
        );
      }
    }),
    { numRuns: 3 },
  );
});

test("a date in another calendar means the same day", () => {
  expect(rdv("NO_BOILERPLATE", Temporal.PlainDate.from("2024-05-10[u-ca=gregory]"))).toBe(9);
});

test.each([new Date(Number.NaN), new Date("+262143-01-01"), new Date("-262144-12-31"), "2024-05-10", 0, undefined])(
  "the date %s throws a RangeError that names the argument",
  (date) => {
    expect(() => rdv("X", date)).toThrow(RangeError);
    expect(() => rdvt(0, "X", date)).toThrow(/^date /);
    expect(() => scanRdv("X", date, 1)).toThrow(/^firstDate /);
  },
);

test.each([-1, 0.5, 2 ** 32, Number.NaN, "0"])("the rank %s throws a RangeError that names the argument", (rank) => {
  expect(() => rdvt(rank, "X", new Date())).toThrow(RangeError);
  expect(() => rdvtInstant(rank, "X", new Date())).toThrow(/^rank /);
});

test("an object that is no string is not hashed as its name", () => {
  expect(() => rdv(undefined, new Date())).toThrow(/^object must be a string/);
});
