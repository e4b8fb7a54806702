import { setTimeout as sleep } from "node:timers/promises";
import { withQuery } from "./databases.js";
import { cpuSeconds, megabytes } from "./process.js";
import { percentile, report } from "./report.js";
import { answerTimes, until, untilCounted, withRig } from "./rig.js";
import { BACKLOG, WAKING } from "./template.js";

const IDLE_SECONDS = 20;

export const million = (setup) =>
  withRig({ ...setup, million: true }, async ({ discord, clock, serve, url, servers }) => {
    await clock.set(WAKING - 7_200_000);
    const start = performance.now();
    const programs = await serve();
    report("1,000,000 watches: ready in", (performance.now() - start) / 1000, "s", { under: 5 });
    // V8 collects the garbage of the start within this time.
    await sleep(45_000);
    const cpuBefore = cpuSeconds(programs);
    await sleep(IDLE_SECONDS * 1000);
    report("idle CPU", (100 * (cpuSeconds(programs) - cpuBefore)) / IDLE_SECONDS, "%", { under: 1 });
    report("resident when idle", megabytes(programs, "VmRSS"), "MB", { under: 200 });

    const person = discord.person(servers[0].member, servers[0].channel);
    await untilCounted(person);
    await withQuery(url, (query) => recordBacklog(query, clock, person));
    report("resident at the peak", megabytes(programs, "VmHWM"), "MB", { under: 350 });
  });

/** The running bot records while it sends at its rate limit, and somebody asks it `/rdv` over and over. */
async function recordBacklog(query, clock, person) {
  const end = WAKING + BACKLOG;
  const count = async (from) => Number((await query(`select ${from}`))[0].count);
  const owed = await count(`count(*) as count from watches where due_at < ${end}`);
  const recorded = () => count("coalesce(max(id), 0) as count from posts");
  await clock.set(end);
  await until(async () => (await recorded()) > 0, 30);

  const [start, before] = [performance.now(), await recorded()];
  const deadline = start + 120_000;
  const isOver = async () => (await recorded()) >= owed || performance.now() > deadline;
  const times = await answerTimes(person, "rdv", () => ({ object: "Xonotic" }), isOver);
  const rate = ((await recorded()) - before) / ((performance.now() - start) / 1000);
  report(`recording ${owed.toLocaleString("en")} posts while sending and answering`, rate, "posts/s", {
    atLeast: 5000,
  });
  report(`p99 of ${times.length} /rdv meanwhile`, percentile(times, 0.99), "ms", { under: 100 });
}
