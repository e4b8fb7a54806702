import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { Store } from "../dist/src/store/store.js";
import { percentile, report } from "./report.js";
import { DAY_START, seed, withRig } from "./rig.js";

const SERVERS = 2500;
/** By then half of the watches have moved on to tomorrow, as on a bot that has been running. */
const NOON = DAY_START + 12 * 3_600_000;
/** Just short of the hour after which posts would be summarised instead. */
const BACKLOG = 55 * 60_000;
const IDLE_SECONDS = 30;

/** Each server watches its own selection of 20,000 titles. Shared titles are what RANDEVU is for. */
const sharedTitles = (count) => (server) =>
  Array.from({ length: count }, (_, index) => `GAME_${(server * 7919 + index * 47) % 20_000}`);
/** The worst case for the database: no two watches are ever due together. */
const ownTitles = (server) => Array.from({ length: 400 }, (_, index) => `GAME_${server}_${index}`);

// These two read Linux's /proc. It counts CPU time in hundredths of a second.
const megabytes = (pid, field) =>
  Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1000;
const cpuSeconds = (pid) =>
  readFileSync(`/proc/${pid}/stat`, "utf8")
    .split(" ")
    .slice(13, 15)
    .reduce((sum, ticks) => sum + ticks / 100, 0);

export const million = () =>
  withRig(async ({ discord, clock, serve, cwd, url }) => {
    const guilds = Array.from({ length: SERVERS }, () => discord.addGuild());
    const [small, large] = [join(cwd, "small.db"), join(cwd, "large.db")];
    await seed(small, guilds, sharedTitles(40), NOON);
    await seed(large, guilds, sharedTitles(400), NOON);
    await seed(url, guilds, sharedTitles(400), NOON);

    await clock.set(NOON - 7_200_000);
    const start = performance.now();
    const { child } = await serve();
    report("1,000,000 watches: ready in", (performance.now() - start) / 1000, "s", { under: 5 });
    // V8 collects the garbage of the start within this time.
    await sleep(45_000);
    const cpuBefore = cpuSeconds(child.pid);
    await sleep(IDLE_SECONDS * 1000);
    report("idle CPU", (100 * (cpuSeconds(child.pid) - cpuBefore)) / IDLE_SECONDS, "%", { under: 1 });
    report("resident when idle", megabytes(child.pid, "VmRSS"), "MB", { under: 300 });

    await recordBacklog(url, clock, discord.person(guilds[0].member, guilds[0].channel));
    report("resident at the peak", megabytes(child.pid, "VmHWM"), "MB", { under: 300 });
    child.kill("SIGKILL");

    const [smallCost, largeCost] = [await microsecondsPerPost(small), await microsecondsPerPost(large)];
    report("recording alone, 100,000 watches", 1e6 / smallCost, "posts/s");
    report("recording alone, 1,000,000 watches", 1e6 / largeCost, "posts/s", { atLeast: 10_000 });
    report("cost per post, 1,000,000 against 100,000", largeCost / smallCost, "times", { under: 1.5 });

    const scattered = join(cwd, "scattered.db");
    await seed(scattered, guilds, ownTitles, NOON);
    report("recording alone, 1,000,000 different objects", 1e6 / (await microsecondsPerPost(scattered)), "posts/s");
  });

/** The running bot records while it sends at its rate limit, and somebody asks it `/rdv` over and over. */
async function recordBacklog(url, clock, person) {
  const db = new Sqlite(url, { readonly: true });
  const recorded = db.prepare("select coalesce(max(id), 0) from posts").pluck();
  const earliest = db.prepare("select min(due_at) from timetable where outlet = 'discord'").pluck();
  await person.command("rdv", { object: "Xonotic" });
  await clock.set(NOON + BACKLOG);
  while (recorded.get() === 0) await sleep(1);

  const [start, before, answers] = [performance.now(), recorded.get(), []];
  while (earliest.get() < NOON + BACKLOG) {
    await person.command("rdv", { object: "Xonotic" });
    answers.push(person.last.answeredAfter);
    await sleep(10);
  }
  const count = recorded.get() - before;
  report(
    `recording ${count.toLocaleString("en")} posts while sending and answering`,
    count / ((performance.now() - start) / 1000),
    "posts/s",
  );
  report(`p99 of ${answers.length} /rdv meanwhile`, percentile(answers, 0.99), "ms", { under: 100 });
  db.close();
}

/** The same number of posts from either database, after the first 5,000 have warmed the code up. */
async function microsecondsPerPost(url) {
  const store = await Store.open(url, "discord");
  let now = NOON;
  const record = async (posts) => {
    let count = 0;
    while (count < posts) {
      const batch = await store.recorder.recordWatches(now);
      if (batch === 0) now += BACKLOG;
      count += batch;
    }
    return count;
  };
  await record(5000);
  const start = performance.now();
  const count = await record(60_000);
  const elapsed = performance.now() - start;
  await store.close();
  return (1000 * elapsed) / count;
}
