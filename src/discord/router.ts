import {
  type AutocompleteInteraction,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  type Interaction,
  MessageFlags,
} from "discord.js";
import type { Logger } from "pino";
import { findAction, type RawValues, type Response, runCommand } from "../request/command.js";
import { failureReply } from "../request/failure.js";
import { UserError } from "../user-error.js";
import { type ContextParts, contextOf } from "./context.js";
import { type ReplyOptions, toReplyOptions } from "./payload.js";
import { toUpload } from "./upload.js";

/** Discord waits three seconds, of which the network takes its share. */
const DEFER_AFTER_MS = 1000;
const SUGGEST_WITHIN_MS = 2000;
const MAX_SUGGESTIONS = 25;
const EPHEMERAL = { flags: MessageFlags.Ephemeral } as const;

export interface RouterParts extends ContextParts {
  log: Logger;
  /** Called when a request may have changed what is due. */
  onChange(): void;
}

/** Takes each interaction to its handler, and sees to it that it is answered or deferred in time. */
export class Router {
  /** By message, the last press that is being answered. */
  private readonly presses = new Map<string, Promise<unknown>>();
  private readonly underWay = new Set<Promise<void>>();

  constructor(private readonly parts: RouterParts) {}

  handle(interaction: Interaction): void {
    const handled = this.route(interaction)
      .catch((error: unknown) => this.parts.log.warn({ err: error }, "An interaction could not be answered"))
      .finally(() => this.underWay.delete(handled));
    this.underWay.add(handled);
  }

  async idle(): Promise<void> {
    await Promise.all(this.underWay);
  }

  private async route(interaction: Interaction): Promise<void> {
    if (interaction.isChatInputCommand()) await this.answerCommand(interaction);
    else if (interaction.isAutocomplete()) await this.suggest(interaction);
    else if (interaction.isButton()) await this.answerPress(interaction);
  }

  private async answerCommand(interaction: ChatInputCommandInteraction): Promise<void> {
    const { catalog, log, onChange } = this.parts;
    const command = catalog.commands.find(({ name }) => name === interaction.commandName);
    const raw = rawValuesOf(interaction);
    const wantsPrivate = !command?.public || raw.private === "true";
    const settle = fallbackAfter(DEFER_AFTER_MS, () => interaction.deferReply(wantsPrivate ? EPHEMERAL : {}));

    let reply: ReplyOptions;
    let isPrivate = wantsPrivate;
    try {
      if (!command) throw new UserError("I no longer have that command. `/help` lists those that I do.");
      reply = await toReplyOptions(
        await runCommand(command, raw, contextOf(interaction, command.audience === "anyone", this.parts)),
      );
      if (command.audience === "managers") onChange();
    } catch (error) {
      reply = await toReplyOptions(failureReply(error, log));
      isPrivate = true;
    }

    if (!(await settle())) {
      await interaction.reply({ ...reply, ...(isPrivate && EPHEMERAL) });
    } else if (isPrivate === wantsPrivate) {
      await interaction.editReply(reply);
    } else {
      // What has been deferred in public can't be made private.
      await interaction.deleteReply();
      await interaction.followUp({ ...reply, ...EPHEMERAL });
    }
  }

  private async suggest(interaction: AutocompleteInteraction): Promise<void> {
    const command = this.parts.catalog.commands.find(({ name }) => name === interaction.commandName);
    const { name, value } = interaction.options.getFocused(true);
    const settle = fallbackAfter(SUGGEST_WITHIN_MS, () => interaction.respond([]));
    const suggestions = await command?.options[name]?.suggest?.(
      String(value),
      contextOf(interaction, true, this.parts),
    );
    const choices = (suggestions ?? []).slice(0, MAX_SUGGESTIONS).map(({ label, value }) => ({ name: label, value }));
    if (!(await settle())) await interaction.respond(choices);
  }

  private async answerPress(interaction: ButtonInteraction): Promise<void> {
    const settle = fallbackAfter(DEFER_AFTER_MS, () => interaction.deferUpdate());
    // Presses of one button take turns, or an older count could overwrite a newer one.
    const reply = await this.inTurn(`${interaction.message.id} ${interaction.customId}`, async () => {
      const response = await this.press(interaction);
      const deferred = await settle();
      if (response.update) await interaction[deferred ? "editReply" : "update"](await toReplyOptions(response.update));
      return response.reply;
    });
    if (!reply) return;
    const options = { ...(await toReplyOptions(reply)), ...EPHEMERAL };
    await (interaction.deferred || interaction.replied ? interaction.followUp(options) : interaction.reply(options));
  }

  private async press(interaction: ButtonInteraction): Promise<Response> {
    try {
      const found = findAction(this.parts.catalog, interaction.customId);
      if (!found) throw new UserError("That button no longer does anything. `/help` shows what I can do.");
      return await found.action.run(found.argument, contextOf(interaction, found.action.anywhere ?? false, this.parts));
    } catch (error) {
      return { reply: failureReply(error, this.parts.log) };
    }
  }

  private async inTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
    const turn = (this.presses.get(key) ?? Promise.resolve()).then(work, work);
    this.presses.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.presses.get(key) === turn) this.presses.delete(key);
    }
  }
}

/** Runs `fallback` after a delay, unless the returned function is called first. That tells whether it ran. */
function fallbackAfter(delayMs: number, fallback: () => Promise<unknown>): () => Promise<boolean> {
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

function rawValuesOf(interaction: ChatInputCommandInteraction): RawValues {
  return Object.fromEntries(
    interaction.options.data.map(({ name, value, attachment }) => [
      name,
      attachment ? toUpload(attachment) : String(value),
    ]),
  );
}
