import { expect, test } from "vitest";
import { rdvt } from "../../src/index.js";
import { DAY, expectedMeetups, HOUR, localHours, seconds } from "../support/oracle.js";
import { eventsIn, linksIn, momentsIn, servePages, startsIn } from "../support/serving.js";
import { FIRST, START, World } from "../support/world.js";

const BERLIN = "tz=Europe/Berlin&hours=19:00-22:00";
const suits = localHours("Europe/Berlin", "19:00", "22:00");
const open = async () => servePages(await World.open());
const timesOf = (watch, from = START, days = 366) =>
  expectedMeetups({ object: "XONOTIC", ...watch }, from, from + days * DAY).map(({ at }) => at);

test.each([
  ["2030-05-01", 3, false],
  ["2030-03-01", 63, false],
  ["2027-01-12", 3, true],
])("a link to %s at rank %i leads with that very meetup, whatever the hours", async (date, rank, isOver) => {
  const { read } = await open();
  for (const more of ["", `&${BERLIN}&level=12`]) {
    const page = await read(`/o/XONOTIC?date=${date}&rank=${rank}${more}`);
    expect(momentsIn(page)[0]).toBe(rdvt(rank, "XONOTIC", new Date(date)).getTime());
    expect([page.includes("This meetup is over."), page.includes('<p role="timer"')]).toEqual([isOver, !isOver]);
    expect(page).toMatch(new RegExp(`"og:url" content="[^"]+date=${date}&amp;rank=${rank}`));
  }
});

test("with hours the page leads with the time that a server with those hours gets, beside the main one", async () => {
  const { read } = await open();
  const [main, suited] = [timesOf({ level: 5 }), timesOf({ level: 5, suits })];
  const expected = suited.slice(0, 5).flatMap((at, index) => [...new Set([at, main[index]])]);
  expect(momentsIn(await read(`/o/XONOTIC?${BERLIN}`))).toEqual(expected);
});

test("a zone alone keeps the main time first, in that zone, and adds the evening's until that is over too", async () => {
  const { world, read } = await open();
  const [evening] = timesOf({ suits: localHours("Europe/Berlin", "18:00", "23:00") });
  const page = await read("/o/XONOTIC?level=0&tz=berlin");
  expect(momentsIn(page).slice(0, 2)).toEqual([FIRST, evening]);
  expect(page).toContain(">Fri, 1 Mar 2030, 01:57 CET<");
  expect(momentsIn(await read("/o/XONOTIC?level=0&tz=berlin&hours=off"))).toEqual(timesOf({}).slice(0, 5));
  world.now = FIRST + HOUR;
  const later = momentsIn(await read("/o/XONOTIC?level=0&tz=berlin"));
  expect([later[0], later.includes(FIRST)]).toEqual([evening, false]);
});

test("the front page's days have the time within the hours, and link to it", async () => {
  const { read } = await open();
  const page = await read(`/?${BERLIN}`);
  const [first] = momentsIn(page);
  expect(suits(first)).toBe(true);
  expect(momentsIn(await read(linksIn(page).find((link) => link.includes("rank="))))[0]).toBe(first);
});

test.each(["/?q=doom&", "/o/XONOTIK?", "/privacy?"])("the links of %s carry the zone and hours on", async (path) => {
  const { read } = await open();
  const links = linksIn(await read(path + BERLIN)).filter(
    (link) => /^[/?]|\.ics/.test(link) && !/\.(svg|png)$|^\/$|\.ics\?date=/.test(link),
  );
  expect(links.filter((link) => !decodeURIComponent(link).includes(BERLIN))).toEqual([]);
  expect(links.length).toBeGreaterThan(2);
});

test("a calendar with hours has the times within them, and one without keeps its events' IDs", async () => {
  const { read } = await open();
  const from = START - (START % DAY) - 7 * DAY;
  expect(startsIn(await read(`/o/XONOTIC.ics?${BERLIN}`))).toEqual(
    timesOf({ level: 5, suits }, from, 373).map(seconds),
  );
  const plain = await read("/o/XONOTIC.ics");
  expect(await read("/o/XONOTIC.ics?tz=Europe/Berlin")).toBe(plain);
  expect(eventsIn(plain)[0].uid).toBe("22042-0-b101da914a498d58@randevu-bot");
});

test("hours in which no time falls say so", async () => {
  const { read } = await open();
  expect(await read("/o/XONOTIC?hours=03:01-03:02&level=6")).toContain("Widen them.");
});

test.each([
  ["tz=Nowhere", "I know no time zone"],
  ["hours=soon", "as hours"],
  ["hours=6-11", "before or after noon"],
  ["date=2030-02-30", "must be a UTC day"],
  ["date=2030-13-01", "must be a UTC day"],
  ["date=tomorrow", "must be a UTC day"],
  ["date=%2B275760-09-13", "must be a UTC day"],
  ["rank=3", "must be a UTC day"],
  ["date=2030-05-01&rank=64", "from 0 to 63"],
])("?%s is refused with its cause", async (query, cause) => {
  const { get } = await open();
  for (const path of ["/", "/o/XONOTIC", "/o/XONOTIC.ics"]) {
    const response = await get(`${path}?${query}`);
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(cause)]);
  }
});
