import type { EventDetails } from "../messages/posts/event.js";
import type { Asker } from "./sender.js";

export interface Server extends Asker {
  id: string;
}

/** A server's scheduled events. It fails in the same ways as a `Sender`. */
export interface EventBoard {
  /** Those that the bot has made and that have not ended. */
  list(server: Server): Promise<PlacedEvent[]>;
  create(server: Server, details: EventDetails): Promise<string>;
  update(server: Server, id: string, details: EventDetails): Promise<void>;
  remove(server: Server, id: string): Promise<void>;
  /** Whether all members, who would all see its event, are known to view a channel. */
  isOpenToAll(server: Server, channelId: string): Promise<boolean>;
}

export interface PlacedEvent extends Pick<EventDetails, "name" | "description" | "startsAt"> {
  id: string;
  hasStarted: boolean;
}
