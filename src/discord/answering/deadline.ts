import { DiscordAPIError, RESTJSONErrorCodes } from "discord.js";

// Discord waits three seconds for a first answer, of which the network takes its share.
const DEFER_AFTER_MS = 1000;
const GIVE_UP_AFTER_MS = 2000;

interface Answerable {
  replied: boolean;
}

/** To be called when the answer is ready. It tells whether something else had to be said first. */
export type Settle = () => Promise<boolean>;

export function deferIfSlow(interaction: Answerable, defer: () => Promise<unknown>): Settle {
  return unlessSettled(DEFER_AFTER_MS, () => firstAnswer(interaction, defer()));
}

/** discord.js repeats a request whose answer was lost, and Discord then objects that it has it already. */
export async function firstAnswer(interaction: Answerable, request: Promise<unknown>): Promise<void> {
  try {
    await request;
  } catch (error) {
    const { InteractionHasAlreadyBeenAcknowledged } = RESTJSONErrorCodes;
    if (!(error instanceof DiscordAPIError && error.code === InteractionHasAlreadyBeenAcknowledged)) throw error;
    interaction.replied = true;
  }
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
