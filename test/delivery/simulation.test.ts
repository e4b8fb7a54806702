import { expect, test } from "vitest";
import { RateLimit } from "../../src/delivery/sender.js";
import { onBothDatabases } from "../support/databases.js";
import { DAY, expectedMeetups, HOUR, localHours, MINUTE, SECOND, seconds, seededRandom } from "../support/oracle.js";
import { START, World } from "../support/world.js";

const DAYS = 100;
const SPACES = [
  { spaceId: "server:1", settings: { daily: true } },
  {
    spaceId: "server:2",
    settings: { timezone: "Europe/Berlin", hours: "18:00-01:00" },
    suits: localHours("Europe/Berlin", "18:00", "01:00"),
  },
];

/** Lets months pass, with Discord failing in every way, the process crashing, and its clock jumping. */
async function simulate(world, random) {
  const pick = (count) => Math.floor(random() * count);
  const watches = [];
  let crashed;
  let outageUntil = 0;

  const misbehave = (call, proceed) => {
    // A history that fails for a post's whole life is the documented case of a repeat, so in the end it answers.
    const mustAnswer =
      call.type === "history" && world.now - call.since > 30 * MINUTE && world.now - call.since <= HOUR;
    if (mustAnswer && world.now >= outageUntil) return proceed();
    const roll = random();
    if (world.now < outageUntil || roll < 0.1) return Promise.reject(new Error("Failed before Discord had it"));
    if (roll < 0.15) return Promise.reject(new RateLimit(pick(5 * SECOND) + 1));
    if (roll < 0.2 && call.type === "send") {
      return Promise.reject(new Error("Failed after Discord had it", { cause: proceed() }));
    }
    if (roll > 0.96) {
      if (roll > 0.98) proceed();
      crashed();
      return new Promise(() => {});
    }
    return proceed();
  };
  world.intercept = misbehave;
  for (const { spaceId, settings } of SPACES) await world.run("settings", settings, { spaceId });

  while (world.now < START + DAYS * DAY) {
    const roll = random();
    if (watches.length < 3 || (roll < 0.02 && watches.length < 12)) {
      const { spaceId, suits } = SPACES[watches.length % 2];
      const options = { object: `GAME_${watches.length}`, level: pick(3), ranks: 1 + pick(2), lead: pick(2) * 45 };
      await world.run("watch", options, { spaceId, channelId: `${spaceId.at(-1)}${pick(2)}` });
      watches.push({ ...options, suits, since: world.now });
    } else if (roll < 0.03) {
      world.now += pick(4 * DAY);
    } else if (roll < 0.05) {
      outageUntil = world.now + pick(3 * HOUR);
    } else if (roll < 0.09) {
      const jump = pick(6 * HOUR) - 3 * HOUR;
      world.now += jump;
      world.clockError -= jump;
    }

    const crash = new Promise((resolve) => {
      crashed = () => resolve("crashed");
    });
    const next = Math.max(world.now + (world.now < outageUntil ? 15 * MINUTE : 1), await world.nextDue());
    if ((await Promise.race([world.goTo(next), crash])) === "crashed") {
      world.intercept = () => new Promise(() => {});
      await world.crash();
      world.intercept = misbehave;
      world.now += pick(2) * pick(2 * HOUR);
    }
  }

  world.intercept = (_, proceed) => proceed();
  await world.runUntil(world.now + DAY);
  return watches;
}

onBothDatabases("a simulation of months", (engine) => {
  test.each(engine === "sqlite" ? [1, 2, 3] : [4])(
    "posts or summarises each meetup once, with seed %i",
    { timeout: 300_000 },
    async (seed) => {
      const world = await World.open(engine);
      const watches = await simulate(world, seededRandom(seed));
      const totals = { posted: 0, summarised: 0 };

      for (const watch of watches) {
        const expected = expectedMeetups(watch, watch.since, world.now + 1);
        const posts = world.posts.filter(({ headline }) => headline === `It's time for \`${watch.object}\`.`);
        const posted = posts.map(({ body }) => Number(/\*\*RDVT\d+\*\* <t:(\d+)/.exec(body)[1]));
        for (const [index, { sentAt }] of posts.entries()) {
          expect(seconds(sentAt) - posted[index]).toSatisfy((lateness) => lateness >= 0 && lateness <= 3600);
        }

        // Each summary has to account for exactly those of its period that no post and no other summary did.
        let unposted = expected.map((meetup) => seconds(meetup.at));
        expect(unposted.filter((time) => posted.includes(time))).toEqual(posted.toSorted());
        unposted = unposted.filter((time) => !posted.includes(time));
        totals.posted += posted.length;
        totals.summarised += unposted.length;
        const line = new RegExp(`\`${watch.object}\`: (\\d+) meetups? \\w+ <t:(\\d+):f>(?: to <t:(\\d+))?`, "g");
        for (const [, count, first, last = first] of world.posts.flatMap(({ text }) => [...text.matchAll(line)])) {
          const covered = unposted.filter((time) => time >= first && time <= last);
          expect([covered.length, covered[0], covered.at(-1)]).toEqual([count, first, last].map(Number));
          unposted = unposted.filter((time) => !covered.includes(time));
        }
        expect(unposted).toEqual([]);
      }

      expect(new Set(world.posts.map(({ reference }) => reference)).size).toBe(world.posts.length);
      expect(totals.posted).toBeGreaterThan(100);
      expect(totals.summarised).toBeGreaterThan(20);
    },
  );
});
