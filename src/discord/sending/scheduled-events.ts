import {
  ChannelType,
  type Client,
  GuildScheduledEventEntityType,
  GuildScheduledEventPrivacyLevel,
  GuildScheduledEventStatus,
  type InternalRequest,
  type RESTPostAPIGuildScheduledEventJSONBody,
  RequestMethod,
  Routes,
} from "discord.js";
import { z } from "zod";
import type { EventBoard, PlacedEvent, Server } from "../../delivery/event-board.js";
import { Refusal } from "../../delivery/sender.js";
import type { EventDetails } from "../../messages/posts/event.js";
import { isOpenToAll } from "../access/bot-access.js";
import { viewByRest } from "../access/view-by-rest.js";
import type { DiscordApi } from "../api.js";

const ScheduledEvent = z.object({
  id: z.string(),
  creator_id: z.string().nullish(),
  name: z.string(),
  description: z.string().nullish(),
  scheduled_start_time: z.string(),
  status: z.number(),
});
const ENDED: number[] = [GuildScheduledEventStatus.Completed, GuildScheduledEventStatus.Canceled];

export class DiscordEventBoard implements EventBoard {
  constructor(
    private readonly api: DiscordApi,
    private readonly client: Client,
    private readonly botId: () => Promise<string>,
  ) {}

  async list(server: Server): Promise<PlacedEvent[]> {
    const botId = await this.botId();
    const events = await this.request(server, {
      method: RequestMethod.Get,
      fullRoute: Routes.guildScheduledEvents(server.id),
    });
    return z
      .array(ScheduledEvent)
      .parse(events)
      .filter((event) => event.creator_id === botId && !ENDED.includes(event.status))
      .map(({ id, name, description, scheduled_start_time, status }) => ({
        id,
        name,
        description: description ?? "",
        startsAt: Date.parse(scheduled_start_time),
        hasStarted: status === GuildScheduledEventStatus.Active,
      }));
  }

  async create(server: Server, details: EventDetails): Promise<string> {
    const fullRoute = Routes.guildScheduledEvents(server.id);
    return ScheduledEvent.parse(
      await this.request(server, { method: RequestMethod.Post, fullRoute, body: toBody(details) }),
    ).id;
  }

  async update(server: Server, id: string, details: EventDetails): Promise<void> {
    await this.request(server, {
      method: RequestMethod.Patch,
      fullRoute: Routes.guildScheduledEvent(server.id, id),
      body: toBody(details),
    });
  }

  async remove(server: Server, id: string): Promise<void> {
    await this.request(server, { method: RequestMethod.Delete, fullRoute: Routes.guildScheduledEvent(server.id, id) });
  }

  async isOpenToAll(server: Server, channelId: string): Promise<boolean> {
    const guild = this.client.guilds.cache.get(server.id);
    const cached = guild?.available ? guild.channels.cache.get(channelId) : undefined;
    // An archived thread, a deleted channel, or a server on another process's shard.
    if (!cached) return (await viewByRest(this.api, server, { serverId: server.id, channelId })) === "allowed";
    return isOpenToAll(cached.guild, {
      id: channelId,
      parentId: cached.isThread() ? cached.parentId : null,
      isPrivateThread: cached.type === ChannelType.PrivateThread,
    });
  }

  private async request(server: Server, request: InternalRequest): Promise<unknown> {
    try {
      return await this.api.request(request, server);
    } catch (error) {
      throw error instanceof Refusal && (error.problem === "no-permission" || error.problem === "channel-gone")
        ? new Refusal("event-permission", error.message)
        : error;
    }
  }
}

function toBody({
  name,
  description,
  location,
  startsAt,
  endsAt,
}: EventDetails): RESTPostAPIGuildScheduledEventJSONBody {
  return {
    name,
    description,
    scheduled_start_time: new Date(startsAt).toISOString(),
    scheduled_end_time: new Date(endsAt).toISOString(),
    privacy_level: GuildScheduledEventPrivacyLevel.GuildOnly,
    entity_type: GuildScheduledEventEntityType.External,
    entity_metadata: { location },
  };
}
