import { DiscordAPIError, RESTJSONErrorCodes } from "discord.js";

// Discord waits three seconds for a first answer, of which the network takes its share.
const DEFER_AFTER_MS = 1000;
const GIVE_UP_AFTER_MS = 2000;

/** To be called when the answer is ready. It tells whether something else had to be said first. */
type Settle = () => Promise<boolean>;

export function deferIfSlow(interaction: { deferred: boolean }, defer: () => Promise<unknown>): Settle {
  return unlessSettled(DEFER_AFTER_MS, () =>
    defer().catch((error: unknown) => {
      // discord.js repeats a request whose answer was lost, and Discord then says that it has it already.
      const hasIt =
        error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged;
      if (!hasIt) throw error;
      interaction.deferred = true;
    }),
  );
}

/** For autocomplete, which can't be deferred. */
export function giveUpIfSlow(giveUp: () => Promise<unknown>): Settle {
  return unlessSettled(GIVE_UP_AFTER_MS, giveUp);
}

function unlessSettled(delayMs: number, fallback: () => Promise<unknown>): Settle {
  let running: Promise<unknown> | undefined;
  const timer = setTimeout(() => {
    running = fallback();
    // Its failure is reported where it is awaited, which may be much later.
    running.catch(() => {});
  }, delayMs);
  return async () => {
    clearTimeout(timer);
    await running;
    return running !== undefined;
  };
}
