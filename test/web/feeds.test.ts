import ICAL from "ical.js";
import { encrypt, generateKeys } from "paseto-ts/v4";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { soloAccess } from "../../src/request/access.js";
import { Feeds } from "../../src/web/feeds.js";
import { Metrics } from "../../src/web/metrics.js";
import { listen } from "../../src/web/server.js";
import { onBothDatabases } from "../support/databases.js";
import { at, DAY, expectedMeetups, localHours, MINUTE, seconds } from "../support/oracle.js";
import { START, textOf, World } from "../support/world.js";

const [OLD_KEY, NEW_KEY] = [generateKeys("local"), generateKeys("local")];
const BASE64URL = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

async function serve(world, { keys = undefined } = {}) {
  const clock = () => world.now;
  const feeds = new Feeds({
    store: world.store,
    publicUrl: "https://bot.example",
    keys,
    applicationId: () => "42",
  });
  const parts = { checks: {}, metrics: new Metrics(world.store, clock), feeds, clock, log: pino({ enabled: false }) };
  const server = await listen("127.0.0.1", 0, parts);
  onTestFinished(() => void server.close());
  const feed = (values = {}, where = {}) =>
    world.run("feed", values, { issueFeedLink: feeds.issue.bind(feeds), ...where });
  return {
    feed,
    token: async (where = {}) => /https:\/\/bot\.example\/feeds\/(.+)\.ics/.exec((await feed({}, where)).body)[1],
    get: (token, options = {}) => fetch(`http://127.0.0.1:${server.address().port}/feeds/${token}.ics`, options),
  };
}

const eventsIn = (text) =>
  new ICAL.Component(ICAL.parse(text)).getAllSubcomponents("vevent").map((event) => new ICAL.Event(event));

test("a feed has this channel's meetups for the coming year, as valid iCalendar", async () => {
  const world = await World.open();
  const watch = { object: "A;B,C\\D END:VEVENT 東方".repeat(5), level: 3, ranks: 2 };
  await world.run("settings", { timezone: "Berlin", hours: "18:00-23:00" });
  await world.run("watch", { ...watch, exact: true, lead: 45, note: "Port: 1; bring snacks, \\n and 🎲" });
  await world.run("watch", { object: "Elsewhere", channel: "11" });
  const { token, get } = await serve(world);
  const response = await get(await token());
  const text = await response.text();

  expect(response.headers.get("Content-Type")).toBe("text/calendar; charset=utf-8");
  expect(text.split("\r\n").filter((line) => Buffer.byteLength(line) > 75 || line.includes("\n"))).toEqual([]);
  const events = eventsIn(text);
  const expected = expectedMeetups(
    { ...watch, suits: localHours("Europe/Berlin", "18:00", "23:00") },
    START,
    at("2031-03-02"),
  );
  expect(events.map(({ startDate }) => startDate.toUnixTime())).toEqual(expected.map((meetup) => seconds(meetup.at)));
  expect(events[0].summary).toBe(`${watch.object} (RDV${expected[0].level})`);
  expect(events[0].description).toContain("Port: 1; bring snacks, \\n and 🎲");
  expect(events[0].component.getFirstSubcomponent("valarm").getFirstPropertyValue("trigger").toSeconds()).toBe(
    -45 * 60,
  );
});

test("UIDs are unique, and stay through time and changes", async () => {
  const world = await World.open();
  const uids = async () =>
    new Map(
      eventsIn((await world.run("export", { format: "ics" })).file.content).map((e) => [`${e.startDate}`, e.uid]),
    );
  await world.run("watch", { object: "Xonotic", ranks: 2 });
  const before = await uids();
  expect(new Set(before.values()).size).toBe(before.size);
  world.now += 10 * DAY;
  await world.run("watch", { object: "Xonotic", level: 2, note: "New" });
  for (const [start, uid] of [...(await uids())].slice(0, 50)) expect(uid).toBe(before.get(start));
});

test("a full feed keeps the nearest 2,000, and without a public address it is a file", async () => {
  const world = await World.open();
  await world.run("watch", { object: "Xonotic", ranks: 10 });
  const { headline, file } = await world.run("feed");
  expect(headline).toContain("PUBLIC_URL");
  const nearest = expectedMeetups({ object: "XONOTIC", ranks: 10 }, START, START + 365 * DAY).slice(0, 2000);
  expect(eventsIn(file.content).map(({ startDate }) => startDate.toUnixTime())).toEqual(
    nearest.map((meetup) => seconds(meetup.at)),
  );
});

test("an unchanged feed answers 304, HEAD has no body, and a change shows at once", async () => {
  const world = await World.open();
  const { token, get } = await serve(world);
  const link = await token();
  const empty = await get(link);
  expect(new ICAL.Component(ICAL.parse(await empty.text())).getAllSubcomponents().map(({ name }) => name)).toEqual([
    "vtimezone",
  ]);
  const conditional = { headers: { "If-None-Match": empty.headers.get("ETag") } };
  world.now += MINUTE;
  expect((await get(link, conditional)).status).toBe(304);
  const head = await get(link, { method: "HEAD" });
  expect([head.status, head.headers.get("ETag"), await head.text()]).toEqual([200, empty.headers.get("ETag"), ""]);
  await world.run("watch", { object: "Xonotic" });
  expect((await get(link, conditional)).status).toBe(200);
});

test("every token that is not in order gets the same 404", async () => {
  const world = await World.open();
  const { token, get } = await serve(world, { keys: [NEW_KEY] });
  const good = await token();
  const [, , body, footer] = good.split(".");
  const [{ id }] = await world.query("select id from feed_links");
  const iso = (offset) => new Date(START + offset).toISOString();
  const claims = {
    iss: "randevu-bot",
    aud: "randevu-bot/feed",
    sub: "10",
    jti: id,
    iat: iso(0),
    nbf: iso(0),
    exp: iso(DAY),
  };
  const forge = (changes, options = {}, key = NEW_KEY) =>
    encrypt(
      key,
      { ...claims, ...changes },
      {
        footer: Buffer.from(footer, "base64url").toString(),
        assertion: "42",
        validatePayload: false,
        addIat: false,
        addExp: false,
        ...options,
      },
    );
  expect((await get(forge({}))).status).toBe(200);

  // Where the last character has bits to spare, the next one in the alphabet decodes to the same bytes.
  const respelled = ["", "x", "xx"]
    .map((padding) => forge({ padding }).split("."))
    .find((parts) => parts[2].length % 4 !== 0);
  const otherSpelling = respelled[2].slice(0, -1) + BASE64URL[BASE64URL.indexOf(respelled[2].at(-1)) + 1];
  expect(Buffer.from(otherSpelling, "base64url")).toEqual(Buffer.from(respelled[2], "base64url"));

  const bad = [
    ...[{ iss: "x" }, { aud: "x" }, { sub: "11" }, { jti: "x" }, { exp: iso(0) }, { nbf: iso(1) }, { iat: iso(1) }].map(
      (changes) => forge(changes),
    ),
    ...Object.keys(claims).map((claim) => forge({ [claim]: undefined })),
    forge({ padding: "x".repeat(1000) }),
    forge({}, { assertion: "43" }),
    forge({}, { footer: { kid: "other" } }),
    forge({}, { footer: "" }),
    forge({}, {}, OLD_KEY),
    good.replace(body, body.slice(0, 50) + (body[50] === "A" ? "B" : "A") + body.slice(51)),
    respelled.with(2, otherSpelling).join("."),
    respelled.with(2, respelled[2].padEnd(Math.ceil(respelled[2].length / 4) * 4, "=")).join("."),
    `${good}.`,
    "%ff",
  ];
  for (const each of bad) {
    const response = await get(each);
    expect([response.status, await response.text()]).toEqual([404, "404 Not Found"]);
  }
});

test("a link lasts a year, as the reply says", async () => {
  const world = await World.open();
  const { feed, token, get } = await serve(world);
  expect(textOf(await feed())).toContain(`until <t:${seconds(START + 365 * DAY)}`);
  const link = await token();
  world.now += 365 * DAY - 1;
  expect((await get(link)).status).toBe(200);
  world.now++;
  expect((await get(link)).status).toBe(404);
});

test("keys rotate: the newest signs, and older ones open until they are dropped", async () => {
  const world = await World.open();
  const servers = await Promise.all([[OLD_KEY], [NEW_KEY, OLD_KEY], [NEW_KEY]].map((keys) => serve(world, { keys })));
  const statuses = (link) => Promise.all(servers.map(async ({ get }) => (await get(link)).status));
  expect(await statuses(await servers[0].token())).toEqual([200, 200, 404]);
  expect(await statuses(await servers[1].token())).toEqual([404, 200, 200]);
});

onBothDatabases("revoking", (engine) => {
  test("ends the caller's links for the channel, or everybody's for a manager, in every process", async () => {
    const world = await World.open(engine);
    const [one, other] = [await serve(world), await serve(world)];
    const links = await Promise.all([one.token(), other.token({ userId: "101" }), one.token({ channelId: "11" })]);
    const statuses = () => Promise.all(links.map(async (link) => (await other.get(link)).status));
    await one.feed({ revoke: true }, { access: { ...soloAccess("10"), isManager: false } });
    expect(await statuses()).toEqual([404, 200, 200]);
    await one.feed({ revoke: true });
    expect(await statuses()).toEqual([404, 404, 200]);
  });
});

test("requests are limited by link and by address, and one client's flood leaves others served", async () => {
  const world = await World.open();
  const { token, get } = await serve(world);
  const [link, spare] = [await token(), await token()];
  const from = (address) => ({ headers: { "X-Forwarded-For": address } });
  // The limiter's minute stands still, however slow the machine is.
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const allowed = async (request) => {
    let count = 0;
    while (count < 1000 && (await request()).status !== 429) count++;
    return count;
  };
  expect(await allowed(() => get(link, { method: "HEAD" }))).toBe(30);
  expect(await allowed(() => get("junk", { method: "HEAD", ...from("one client") }))).toBe(600);
  expect((await get(spare, from("another"))).status).toBe(200);
});
