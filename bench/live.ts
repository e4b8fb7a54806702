import { setTimeout as sleep } from "node:timers/promises";
import { DISCORDS_LIMIT } from "./burst.js";
import { inTransaction, withQuery } from "./databases.js";
import { addPledges } from "./pledges.js";
import { megabytes } from "./process.js";
import { percentile, report } from "./report.js";
import { managerOf, until, untilCounted, withRig } from "./rig.js";
import { MIDNIGHT, WAKING } from "./template.js";

const END = MIDNIGHT + 60_000;

export const live = (setup) =>
  withRig({ ...setup, million: true }, async (rig) => {
    const { discord, clock, serve, url, servers } = rig;
    const owed = await inTransaction(url, async (query) => {
      await addPledges(query, rig);
      await query("delete from gatherings where object = 'XONOTIC'");
      await query("update spaces set daily = 1");
      await query(`update channels set due_at = ${MIDNIGHT}`);
      await query(`insert into timetable select id, 'channels', 'discord', ${MIDNIGHT} from spaces`);
      const moments = await query(`select due_at as at from watches where due_at < ${END}
        union all select meetup_at from pledges where meetup_at >= ${WAKING} and meetup_at < ${END} order by at`);
      return moments.map(({ at }) => at);
    });
    await clock.set(WAKING - 120_000);
    const programs = await serve();
    await untilCounted(managerOf(servers[0]));
    await clock.set(WAKING - 1000);
    await sleep(END - clock.now());

    const posts = await withQuery(url, async (query) => {
      const sent = () =>
        query(
          `select kind, due_at, message_id from posts where outcome = 'sent' and due_at >= ${WAKING} and due_at < ${END}`,
        );
      await until(async () => (await sent()).filter(({ kind }) => kind !== "daily").length >= owed.length, 60, 500);
      return sent();
    });
    const messages = [...discord.channels.values()].flatMap((channel) => channel.messages);
    const arrivals = new Map(messages.map(({ id, timestamp }) => [id, Date.parse(timestamp)]));
    const times = posts.flatMap(({ kind, dueAt, messageId }) =>
      kind === "daily" ? [] : arrivals.get(messageId) - dueAt,
    );
    const [p99, best, paced] = [times, soonest(owed, DISCORDS_LIMIT), soonest(owed, 1)].map((each) =>
      percentile(each, 0.99),
    );

    report(`earliest of ${times.length} posts and calls after its RDVT`, Math.min(...times), "ms", { atLeast: 0 });
    report("median", percentile(times, 0.5), "ms");
    report("p99", p99, "ms");
    report("the best p99 that Discord's limit allows", best, "ms");
    report("p99 behind that best", p99 - best, "ms", { under: setup.engine === "sqlite" ? 100 : 250 });
    report("the best p99 at an even pace", paced, "ms");
    report("daily announcements sent meanwhile", posts.length - times.length, "of 2,000");
    report("resident at the peak", megabytes(programs, "VmHWM"), "MB", { under: 350 });
  });

/** The delays of a sender that takes no time and has nothing else to send, if `atOnce` requests may go together. */
function soonest(moments, atOnce) {
  const sent = [];
  for (const at of moments) sent.push(Math.max(at, (sent.at(-atOnce) ?? 0) + (1000 * atOnce) / DISCORDS_LIMIT));
  return sent.map((at, index) => at - moments[index]);
}
