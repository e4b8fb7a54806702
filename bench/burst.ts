import { mainTime, seed } from "./databases.js";
import { report } from "./report.js";
import { until, withRig } from "./rig.js";

const SERVERS = 500;
export const DISCORDS_LIMIT = 50;

/** From the moment at which all were due until the last has arrived. */
export const shareOfLimit = (sends, due) =>
  sends.filter(({ status }) => status === 200).length / ((sends.at(-1).at - due) / 1000) / DISCORDS_LIMIT;

export const burst = (setup) =>
  withRig({ ...setup, million: true }, async ({ discord, clock, serve, url }) => {
    const guilds = Array.from({ length: SERVERS }, () => discord.addGuild());
    await seed(url, guilds, () => ["XONOTIC"]);
    const due = mainTime("XONOTIC");
    await clock.set(due - 600_000);
    await serve();
    discord.latencyMs = 100;
    await clock.set(due - 3000);
    await until(() => guilds.every(({ channel }) => channel.messages.length > 0), 120);

    const sends = discord.requests.filter(({ path }) => path.endsWith("/messages"));
    report(`${SERVERS} servers due in one instant`, shareOfLimit(sends, due), "of the limit", { atLeast: 0.97 });
    const refused = sends.filter(({ status }) => status === 429);
    report("answered with 429", (100 * refused.length) / sends.length, "%", { under: 1 });
  });
