import { type Channel, type Client, Events, type Guild } from "discord.js";
import type { Logger } from "pino";
import type { Moment } from "../../core/day.js";
import { BackgroundTask } from "../../runtime/background-task.js";
import type { Store } from "../../store/store.js";
import { isOpenToAll } from "./bot-access.js";

/** Has a server event seen to at once when its channel closes to some members, or opens again. */
export function followClosingChannels(
  client: Client,
  parts: { store: Store; clock: () => Moment; log: Logger },
): BackgroundTask {
  const { store, clock, log } = parts;
  const changed = new Set<Guild>();
  const task = new BackgroundTask("Following channels that close", step, log);

  async function step(): Promise<boolean> {
    const [guild] = changed;
    if (!guild) return false;
    changed.delete(guild);
    try {
      const spaceId = `server:${guild.id}` as const;
      await store.events.compareChannels(spaceId, (channel) => isOpenToAll(guild, channel), clock());
    } catch (error) {
      changed.add(guild);
      throw error;
    }
    return true;
  }

  const follow = (guild: Guild): void => {
    changed.add(guild);
    void task.wake();
  };
  const followChannel = (channel: Channel): void => {
    if (!channel.isDMBased()) follow(channel.guild);
  };
  client.on(Events.ChannelUpdate, followChannel).on(Events.ChannelDelete, followChannel);
  client.on(Events.GuildRoleUpdate, ({ guild }) => follow(guild));
  // This one covers what happened while the bot was down.
  client.on(Events.GuildAvailable, follow);
  return task;
}
