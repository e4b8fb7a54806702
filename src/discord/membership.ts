import {
  type Client,
  GatewayDispatchEvents,
  type GatewayGuildCreateDispatchData,
  type GatewayGuildDeleteDispatchData,
  type GatewayReadyDispatchData,
  ShardClientUtil,
} from "discord.js";
import type { Logger } from "pino";
import { Chore } from "../chore.js";
import type { Moment } from "../core/day.js";
import { serverIdOf } from "../schedule/watch.js";
import type { Store } from "../store/store.js";

/**
 * Keeps the store told which servers have the bot. It follows the gateway's raw events, because discord.js
 * keeps a server in its cache that removed the bot while the connection was down.
 */
export class Membership {
  /** By shard, once that shard has said which servers it has. One in an outage is among them. */
  private readonly servers = new Map<number, Set<string>>();
  private readonly chore: Chore;

  constructor(
    private readonly client: Client,
    private readonly parts: { store: Store; clock: () => Moment; log: Logger },
  ) {
    this.chore = new Chore("Noting joined and left servers", () => this.compare(), parts.log);

    client.ws.on(GatewayDispatchEvents.Ready, ({ guilds }: GatewayReadyDispatchData, shard) => {
      const present = new Set(guilds.map(({ id }) => id));
      this.servers.set(shard, present);
      // Otherwise discord.js would ignore a new invitation's channels and roles, and keep the old ones.
      for (const guild of client.guilds.cache.values()) {
        if (guild.shardId === shard && !present.has(guild.id)) guild.available = false;
      }
      void this.chore.wake();
    });
    client.ws.on(GatewayDispatchEvents.GuildCreate, ({ id }: GatewayGuildCreateDispatchData, shard) => {
      if (this.servers.get(shard)?.has(id)) return;
      this.servers.get(shard)?.add(id);
      void this.chore.wake();
    });
    client.ws.on(GatewayDispatchEvents.GuildDelete, ({ id, unavailable }: GatewayGuildDeleteDispatchData, shard) => {
      if (unavailable) return;
      this.servers.get(shard)?.delete(id);
      void this.chore.wake();
    });
  }

  /** Resolves when the store knows all that the gateway has said so far. */
  settled(): Promise<void> {
    return this.chore.wake();
  }

  stop(): Promise<void> {
    return this.chore.stop();
  }

  private async compare(): Promise<void> {
    const { store, clock, log } = this.parts;
    for (const { id, leftAt } of await store.spaces.servers()) {
      const serverId = serverIdOf(id);
      const shard = ShardClientUtil.shardIdForGuildId(serverId, this.client.options.shardCount ?? 1);
      const present = this.servers.get(shard)?.has(serverId);
      if (present === undefined || present === (leftAt === null)) continue;
      await store.spaces.setPresent(id, present, clock());
      log.info(
        { server: serverId },
        present ? "Back in a server; its watches resume" : "Removed from a server; its watches rest",
      );
    }
  }
}
