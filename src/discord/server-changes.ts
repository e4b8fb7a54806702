import { type Channel, type Client, Events, GatewayDispatchEvents, type Guild } from "discord.js";
import type { Logger } from "pino";
import type { Moment } from "../core/day.js";
import { BackgroundTask } from "../runtime/background-task.js";
import { referenceOf } from "../schedule/reference.js";
import type { Store } from "../store/store.js";
import { isOpenToAll } from "./access/bot-access.js";

/** With fewer members, a server may be one that a single person made. */
const MEMBERS_TO_VOUCH = 5;

/**
 * Tells owners apart well enough to count them, in 16 bits that thousands of people share. Null for a server that is
 * too small for its word to count.
 */
export function ownerTagOf({ ownerId, memberCount }: Guild): number | null {
  return memberCount >= MEMBERS_TO_VOUCH ? Number.parseInt(referenceOf(ownerId).slice(0, 4), 16) : null;
}

/** Keeps the store told of a server's owner and its deleted channels, and has events seen to whose channel closes or opens. */
export function followServers(
  client: Client,
  parts: { store: Store; clock: () => Moment; log: Logger },
): BackgroundTask {
  const { store, clock, log } = parts;
  /** Each with its threads that are known to be deleted. Any other that the cache lacks may just be archived. */
  const changed = new Map<Guild, string[]>();
  const task = new BackgroundTask("Following changes of servers", step, log);

  async function step(): Promise<boolean> {
    const [next] = changed;
    if (!next) return false;
    const [guild, deletedThreads] = next;
    changed.delete(guild);
    try {
      if (guild.available) await compare(guild, deletedThreads);
    } catch (error) {
      follow(guild, deletedThreads);
      throw error;
    }
    return true;
  }

  async function compare(guild: Guild, deletedThreads: string[]): Promise<void> {
    const spaceId = `server:${guild.id}` as const;
    await store.spaces.setOwnerTag(spaceId, ownerTagOf(guild));
    const gone = (await store.watches.channels(spaceId)).filter(
      ({ id, parentId, problem }) =>
        problem !== "channel-gone" && (!guild.channels.cache.has(parentId ?? id) || deletedThreads.includes(id)),
    );
    for (const { id } of gone) await store.watches.markGone(id);
    await store.events.compareChannels(spaceId, (channel) => isOpenToAll(guild, channel), clock());
  }

  function follow(guild: Guild, deletedThreads: string[] = []): void {
    changed.set(guild, [...(changed.get(guild) ?? []), ...deletedThreads]);
  }

  const wake = (guild: Guild | undefined, deletedThreads?: string[]): void => {
    if (guild) follow(guild, deletedThreads);
    void task.wake();
  };
  const onChannel = (channel: Channel): void => wake(channel.isDMBased() ? undefined : channel.guild);
  client.on(Events.ChannelUpdate, onChannel).on(Events.ChannelDelete, onChannel);
  client.ws.on(GatewayDispatchEvents.ThreadDelete, ({ id, guild_id }) => wake(client.guilds.cache.get(guild_id), [id]));
  client.on(Events.GuildRoleUpdate, ({ guild }) => wake(guild));
  client.on(Events.GuildUpdate, (_, guild) => wake(guild));
  // This one covers what happened while the bot was down.
  client.on(Events.GuildAvailable, (guild) => wake(guild));
  return task;
}
