import { readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { releasedDatabase } from "../support/databases.js";
import { DiscordWorld } from "../support/discord-world.js";
import { fixturePath } from "../support/fixtures.js";
import { SECOND } from "../support/oracle.js";
import { FIRST, World } from "../support/world.js";

/** When 1.1.0 stopped. `fixtures/README.md` says what each channel was owed then. */
export const SAVED = FIRST + SECOND;

export const readMidway = (name) => readFileSync(fixturePath(`released/1.1.0/midway/${name}`), "utf8");

/** Today's code on that database, and a Discord with all that had reached it. */
export async function openMidway(engine, now = SAVED) {
  const world = await World.open(engine, await releasedDatabase(engine, "1.1.0/midway"), new DiscordWorld());
  const { discord } = world;
  const { channels, idCount } = JSON.parse(readMidway("discord.json"));
  discord.idCount = BigInt(idCount);
  for (const { serverId, parentId, ...channel } of channels) {
    const guild = serverId && (discord.guilds.get(serverId) ?? discord.addGuild(serverId));
    if (guild) guild.addChannel({ ...channel, parent: discord.channels.get(parentId) });
    else discord.channels.set(channel.id, channel);
  }
  onTestFinished(() => expect(discord.violations).toEqual([]));
  return Object.assign(world, { now });
}
