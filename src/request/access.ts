import { type Channel, plainChannel } from "../schedule/watch.js";
import { UserError } from "../user-error.js";

/** What the person who asks, and the bot, may do in the space. A `require…` throws a `UserError` that says what is missing. */
export interface Access {
  isManager: boolean;
  canView(channel: Channel): Promise<boolean>;
  isGone(channel: Channel): boolean;
  /** Why the bot could not post there right now. */
  obstacle(channel: Channel): string | undefined;
  /** Whether the space has such a channel or role at all. */
  hasChannel(id: string): Promise<boolean>;
  hasRole(id: string): boolean;
  /** Both the person and the bot must be able to post there. */
  requirePosting(channelId: string): Promise<Channel>;
  /** Both the person and the bot must be able to ping the role there. */
  requirePing(roleId: string, channel: Channel): void;
  requireEvent(channel: Channel): void;
  /** What does not stop a watch, but is worth knowing. */
  cautions(channel: Channel, wantsEvent: boolean): string[];
}

/** For a space that is one person's and has one channel: their DMs, or the terminal. */
export function soloAccess(channelId: string, cautions: string[] = []): Access {
  const onlyInServers = (option: string) => (): never => {
    throw new UserError(`\`${option}\` works only in a Discord server. Leave it out here.`);
  };
  return {
    isManager: true,
    canView: async () => true,
    isGone: () => false,
    obstacle: () => undefined,
    hasChannel: async (id) => id === channelId,
    hasRole: () => false,
    requirePosting: async (id) => (id === channelId ? plainChannel(id) : onlyInServers("channel")()),
    requirePing: onlyInServers("role"),
    requireEvent: onlyInServers("event"),
    cautions: () => cautions,
  };
}
