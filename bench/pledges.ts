import { setTimeout as sleep } from "node:timers/promises";
import { HOUR } from "../dist/src/core/day.js";
import { textOf } from "../test/support/discord/server.js";
import { shareOfLimit } from "./burst.js";
import { insert, inTransaction, mainTime, nextMainTime } from "./databases.js";
import { FROM, quietServers } from "./meetups.js";
import { percentile, report } from "./report.js";
import { managerOf, until, untilCounted, withRig } from "./rig.js";
import { WAKING } from "./template.js";

const LARGE = { object: "XONOTIC", at: mainTime("XONOTIC"), people: 1000 };
const SMALL = { meetups: 19_800, people: 5 };
const PERSONS = 5000;
const ASKED = 200;

export const pledges = (setup) =>
  withRig({ ...setup, million: true }, async (rig) => {
    const { discord, clock, serve, url, servers } = rig;
    await inTransaction(url, async (query) => {
      await addPledges(query, rig);
      await query(`insert into watches (space_id, channel_id, object, level, ranks, lead, event, crowd, due_at)
        select space_id, id, 'DOOM', 16, 1, 0, 0, 3, ${WAKING} from channels`);
    });
    const quiet = await quietServers(rig);
    await clock.set(LARGE.at - 240_000);
    await serve();
    await untilCounted(managerOf(servers[0]));
    await answers(servers);

    const seen = discord.requests.length;
    const calls = () => discord.requests.slice(seen).filter(({ path }) => path.endsWith("/messages"));
    discord.latencyMs = 100;
    await clock.set(LARGE.at - 2000);
    await until(() => calls().filter(({ status }) => status === 200).length >= LARGE.people + ASKED, 120);
    report(`${LARGE.people + ASKED} calls by DM`, shareOfLimit(calls(), LARGE.at), "of the limit", { atLeast: 0.95 });
    discord.latencyMs = 0;

    await clock.set(FROM - 120_000);
    await untilCounted(managerOf(servers[0]));
    await clock.set(FROM - 2000);
    for (const guild of servers.slice(0, 3)) {
      await managerOf(guild).command("join", { object: "DOOM", date: "2030-03-08", rank: 0, min: 4, exact: true });
    }
    const delays = await quiet.delays();
    const invited = servers.filter(({ channel }) => channel.messages.length > 0).length;
    if (invited === 0) throw new Error("No invitation went out");
    report(`the latest meetup beside ${invited} of 2,000 invitations`, Math.max(...delays), "ms", { under: 1000 });
  });

/** All three are about the large meetup. Each `/join` is a newcomer's, who is sent a DM before the reply. */
async function answers(servers) {
  const asked = { rdv: { object: LARGE.object }, discover: {}, join: { object: LARGE.object, date: "today", rank: 0 } };
  for (const [name, values] of Object.entries(asked)) {
    const times = [];
    for (const guild of servers.slice(0, ASKED)) {
      const person = managerOf(guild);
      const text = textOf(await person.command(name, values));
      // A count that is slow is left out of the reply.
      times.push(/\b1,[0-2]\d\d\b/.test(text) ? person.last.answeredAfter : Number.POSITIVE_INFINITY);
      await sleep(10);
    }
    report(`p99 of /${name}`, percentile(times, 0.99), "ms", { under: 100 });
  }
}

/** 100,000 open pledges, of people who know that they are in and whose DMs are open. */
export async function addPledges(query, { discord, servers }) {
  const persons = Array.from({ length: PERSONS }, (_, index) => {
    const id = discord.newId();
    return `'${id}', '@${id}', '${discord.dmOf(id).id}', 'server:${servers[index % servers.length].id}'`;
  });
  const small = Array.from({ length: SMALL.meetups }, (_, index) => `GAME_${index}`);
  const meetups = [
    LARGE,
    ...small.map((object) => ({ object, at: nextMainTime(object, WAKING), people: SMALL.people })),
  ];
  await insert(
    query,
    "gatherings (object, meetup_at, outlet, due_at, people)",
    // A gathering is looked at an hour before, and at its time.
    meetups.map(
      ({ object, at, people }) => `'${object}', ${at}, 'discord', ${at - HOUR > WAKING ? at - HOUR : at}, ${people}`,
    ),
  );
  let count = 0;
  await insert(
    query,
    "pledges (object, meetup_at, user_id, channel_id, dm_id, space_id, scope, minimum, pledged_at, knows_in)",
    meetups.flatMap(({ object, at, people }) =>
      Array.from(
        { length: people },
        (_, index) => `'${object}', ${at}, ${persons[count++ % PERSONS]}, 'open', ${1 + (index % 4)}, 0, 1`,
      ),
    ),
  );
  for (const table of ["gatherings", "pledges"]) await query(`analyze ${table}`);
}
