import { report } from "./report.js";
import { mainTime, seed, until, withRig } from "./rig.js";

const SERVERS = 500;

export const burst = () =>
  withRig(async ({ discord, clock, serve, url }) => {
    const guilds = Array.from({ length: SERVERS }, () => discord.addGuild());
    await seed(url, guilds, () => ["XONOTIC"]);
    const due = mainTime("XONOTIC");
    await clock.set(due - 600_000);
    await serve();
    discord.latencyMs = 100;
    await clock.set(due - 3000);
    await until(() => guilds.every(({ channel }) => channel.messages.length > 0), 120);

    const sends = discord.requests.filter(({ path }) => path.endsWith("/messages"));
    report(`${SERVERS} servers due in one instant`, SERVERS / ((sends.at(-1).at - due) / 1000), "posts/s", {
      atLeast: 45,
    });
    report("answered with 429", (100 * sends.filter(({ status }) => status === 429).length) / sends.length, "%", {
      under: 2,
    });
  });
