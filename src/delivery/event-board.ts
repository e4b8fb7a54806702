import type { EventDetails } from "../messages/event.js";
import type { Target } from "./sender.js";

/** A server's scheduled events. It fails in the same ways as a `Sender`. */
export interface EventBoard {
  /** Those that the bot has made and that have not ended. */
  list(server: Target): Promise<PlacedEvent[]>;
  create(server: Target, details: EventDetails): Promise<string>;
  update(server: Target, id: string, details: EventDetails): Promise<void>;
  remove(server: Target, id: string): Promise<void>;
  /** Whether a channel is hidden from some members, all of whom would see its event. */
  isPrivate(channel: Target): Promise<boolean>;
}

export interface PlacedEvent extends Omit<EventDetails, "endsAt"> {
  id: string;
  hasStarted: boolean;
}
