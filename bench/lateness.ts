import { fork } from "node:child_process";
import { once } from "node:events";
import { textOf } from "../test/support/discord/server.js";
import { freePort } from "../test/support/program.js";
import { percentile, report } from "./report.js";
import { DAY_START, mainTime, seed, until, withRig } from "./rig.js";

const POSTS = 150;
const SPAN = 30_000;

/** Objects whose real RDVT0 falls into a span, the earliest first. */
function objectsDue(from, until) {
  const found = [];
  for (let index = 0; found.length < POSTS; index++) {
    const at = mainTime(`GAME_${index}`);
    if (at >= from && at < until) found.push({ object: `GAME_${index}`, at });
  }
  return found.sort((a, b) => a.at - b.at);
}

export async function lateness() {
  const from = DAY_START + 12 * 3_600_000;
  const due = objectsDue(from, from + SPAN);
  for (const flooded of [false, true]) {
    await withRig(async ({ discord, clock, serve, url }) => {
      const guilds = due.map(() => discord.addGuild());
      await seed(url, guilds, (index) => [due[index].object]);
      await clock.set(from - 3_600_000);
      const port = await freePort();
      await serve({ HTTP_PORT: port, PUBLIC_URL: `http://127.0.0.1:${port}` });
      const links = flooded ? await feedLinks(discord) : [];

      await clock.set(from - 3000);
      const flood =
        flooded && fork(new URL("./flood.js", import.meta.url), [String(SPAN + 3000), ...links], { execArgv: [] });
      const floodDone = flood && once(flood, "message");
      await until(() => guilds.every(({ channel }) => channel.messages.length > 0), 120);
      const delays = guilds.map(({ channel }, index) => Date.parse(channel.messages[0].timestamp) - due[index].at);

      const when = flooded ? "under a feed flood" : "idle";
      report(`earliest post after its RDVT, ${when}`, Math.min(...delays), "ms", { atLeast: 0 });
      report(`median, ${when}`, percentile(delays, 0.5), "ms");
      report(`p99, ${when}`, percentile(delays, 0.99), "ms", { under: flooded ? 1000 : 100 });
      if (flood) report("feed requests answered meanwhile", (await floodDone)[0] / (SPAN / 1000 + 3), "a second");
    });
  }
}

/** Twenty links to a channel with 1,000 watches, none of which posts during the run. */
async function feedLinks(discord) {
  const guild = discord.addGuild();
  const manager = discord.person(guild.manager, guild.channel);
  const content = Array.from({ length: 1000 }, (_, index) => `Film${index}`).join("\n");
  await manager.command("settings", { hours: "18:00-23:00" });
  await manager.command("import", { file: { name: "list.txt", content } });
  const links = [];
  while (links.length < 20) links.push(/`(http.+?)`/.exec(textOf(await manager.command("feed")))[1]);
  return links;
}
