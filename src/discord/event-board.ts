import {
  ChannelType,
  GuildScheduledEventEntityType,
  GuildScheduledEventPrivacyLevel,
  GuildScheduledEventStatus,
  type InternalRequest,
  PermissionFlagsBits,
  type RESTPostAPIGuildScheduledEventJSONBody,
  RequestMethod,
  Routes,
} from "discord.js";
import { z } from "zod";
import type { EventBoard, PlacedEvent } from "../delivery/event-board.js";
import { Refusal, type Target } from "../delivery/sender.js";
import type { EventDetails } from "../messages/event.js";
import type { DiscordApi } from "./api.js";

const ScheduledEvent = z.object({
  id: z.string(),
  creator_id: z.string().nullish(),
  name: z.string(),
  description: z.string().nullish(),
  scheduled_start_time: z.string(),
  status: z.number(),
});
const GuildChannel = z.object({
  type: z.number(),
  guild_id: z.string(),
  parent_id: z.string().nullish(),
  permission_overwrites: z.array(z.object({ id: z.string(), deny: z.coerce.bigint() })).optional(),
});
const PUBLIC_THREADS: number[] = [ChannelType.PublicThread, ChannelType.AnnouncementThread];
const ENDED: number[] = [GuildScheduledEventStatus.Completed, GuildScheduledEventStatus.Canceled];

export class DiscordEventBoard implements EventBoard {
  constructor(
    private readonly api: DiscordApi,
    private readonly botId: () => Promise<string>,
  ) {}

  async list(server: Target): Promise<PlacedEvent[]> {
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

  async create(server: Target, details: EventDetails): Promise<string> {
    const fullRoute = Routes.guildScheduledEvents(server.id);
    return ScheduledEvent.parse(
      await this.request(server, { method: RequestMethod.Post, fullRoute, body: toBody(details) }),
    ).id;
  }

  async update(server: Target, id: string, details: EventDetails): Promise<void> {
    await this.request(server, {
      method: RequestMethod.Patch,
      fullRoute: Routes.guildScheduledEvent(server.id, id),
      body: toBody(details),
    });
  }

  async remove(server: Target, id: string): Promise<void> {
    await this.request(server, { method: RequestMethod.Delete, fullRoute: Routes.guildScheduledEvent(server.id, id) });
  }

  /** Asks Discord and not the cache, since the server may be on another process's shard. */
  async isPrivate({ id, doubtful }: Target): Promise<boolean> {
    try {
      const channel = GuildChannel.parse(
        await this.api.request({ method: RequestMethod.Get, fullRoute: Routes.channel(id) }, doubtful),
      );
      if (PUBLIC_THREADS.includes(channel.type) && channel.parent_id) {
        return this.isPrivate({ id: channel.parent_id, doubtful });
      }
      const everyone = channel.permission_overwrites?.find((overwrite) => overwrite.id === channel.guild_id);
      return (
        channel.type === ChannelType.PrivateThread ||
        Boolean(everyone && everyone.deny & PermissionFlagsBits.ViewChannel)
      );
    } catch (error) {
      if (error instanceof Refusal) return true;
      throw error;
    }
  }

  private async request({ doubtful }: Target, request: InternalRequest): Promise<unknown> {
    try {
      return await this.api.request(request, doubtful);
    } catch (error) {
      throw error instanceof Refusal && error.problem === "no-permission"
        ? new Refusal("event-permission", error.message)
        : error;
    }
  }
}

function toBody({ name, description, startsAt, endsAt }: EventDetails): RESTPostAPIGuildScheduledEventJSONBody {
  return {
    name,
    description,
    scheduled_start_time: new Date(startsAt).toISOString(),
    scheduled_end_time: new Date(endsAt).toISOString(),
    privacy_level: GuildScheduledEventPrivacyLevel.GuildOnly,
    entity_type: GuildScheduledEventEntityType.External,
    entity_metadata: { location: "Everywhere at once, by RANDEVU" },
  };
}
