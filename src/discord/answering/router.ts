import type { AutocompleteInteraction, Interaction } from "discord.js";
import type { Logger } from "pino";
import { MINUTE, SECOND } from "../../core/day.js";
import { UserError } from "../../errors/user-error.js";
import { type Message, worded } from "../../messages/message.js";
import { type Context, settingsUnlessAway } from "../../request/context.js";
import { failureReply } from "../../request/failure.js";
import { labelOf, withoutRemark } from "../../request/options.js";
import { FairQueue } from "../../runtime/fair-queue.js";
import { RateLimiter } from "../../runtime/rate-limiter.js";
import { LIMITS } from "../../schedule/limits.js";
import { type Language, languageOf } from "../../wording/languages.js";
import { timestamp } from "../../wording/markup.js";
import { joined, say } from "../../wording/text.js";
import { type ReplyOptions, toReplyOptions } from "../payload.js";
import { type ContextParts, contextOf, isAway } from "./context.js";
import { giveUpIfSlow } from "./deadline.js";
import { type Asking, hasPublicReply, isOnPrivateMessage, requestOf } from "./requests.js";
import { Responder } from "./responder.js";

export interface RouterParts extends ContextParts {
  log: Logger;
  /** Called after each request that may have changed what is due. */
  onChange(): void;
}

/** A handler's answer, worded and drawn. */
interface Prepared {
  update?: () => Promise<ReplyOptions>;
  reply?: ReplyOptions;
  isPublic: boolean;
}

/** Takes each interaction to its handler, in its turn, and has the answer sent. */
export class Router {
  private readonly turns: FairQueue = new FairQueue();
  private readonly costly: RateLimiter;
  private readonly underWay = new Set<Promise<void>>();

  constructor(private readonly parts: RouterParts) {
    this.costly = new RateLimiter(LIMITS.costlyPerMinute, MINUTE, parts.clock);
  }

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
    if (interaction.isAutocomplete()) await this.suggest(interaction);
    else if (interaction.isChatInputCommand() || interaction.isModalSubmit()) await this.answer(interaction);
    else if (interaction.isButton() || interaction.isStringSelectMenu()) await this.answer(interaction);
  }

  private async answer(interaction: Asking): Promise<void> {
    const { handlers, log, onChange } = this.parts;
    const wantsPublic = hasPublicReply(interaction, handlers);
    const responder = new Responder(interaction, wantsPublic);
    const { update, reply, isPublic } = await this.run(interaction, wantsPublic);
    // Only look-ups are answered in public.
    if (!wantsPublic) onChange();
    if (interaction.isMessageComponent()) {
      // The updates of one message take turns, or an older count could overwrite a newer one.
      const updated = this.turns.run(interaction.message.id, async () =>
        update ? responder.update(await update()) : responder.resetMenu(),
      );
      // The press has counted by now, so the person hears of it either way.
      await updated.catch((error: unknown) => log.warn({ err: error }, "A message could not be updated"));
    }
    if (reply) await responder.reply(reply, isPublic);
  }

  private async run(interaction: Asking, isPublic: boolean): Promise<Prepared> {
    const own = languageOf(interaction.locale);
    let actsOnDms = false;
    const prepare = async (message: Message, language: Language): Promise<ReplyOptions> => {
      const headline = joined(actsOnDms && say("access.ownDms"), message.headline);
      const owner = interaction.guildId ? `server:${interaction.guildId}` : `user:${interaction.user.id}`;
      const picture = message.year && (await this.parts.site.workers.run(owner, "yearPicture", message.year, language));
      return toReplyOptions(worded({ ...message, headline }, language), picture);
    };
    try {
      const request = requestOf(interaction, this.parts.handlers);
      const context = await contextOf(interaction, request.audience, this.parts);
      actsOnDms = request.audience !== "anyone" && isAway(interaction);
      const languageFor = async (isPrivate: boolean): Promise<Language> =>
        isPrivate ? own : ((await settingsUnlessAway(context.space)).language ?? own);

      if (request.isCostly(context)) this.spend(context);
      // A person's requests run one after the other, so that a double click does not do its work twice.
      return await this.turns.run(context.userId, async () => {
        const { update, reply } = await request.run(context);
        return {
          update: update && (async () => prepare(await update(), await languageFor(isOnPrivateMessage(interaction)))),
          reply: reply && (await prepare(reply, await languageFor(!isPublic))),
          isPublic,
        };
      });
    } catch (error) {
      return { reply: await prepare(failureReply(error, this.parts.log), own), isPublic: false };
    }
  }

  private spend({ userId }: Context): void {
    if (this.costly.spend(userId)) return;
    const when = timestamp(this.costly.renewsAt(userId) + SECOND, "R");
    throw new UserError("access.tooOften", { limit: LIMITS.costlyPerMinute, when });
  }

  private async suggest(interaction: AutocompleteInteraction): Promise<void> {
    const command = this.parts.handlers.commands.find(({ name }) => name === interaction.commandName);
    const { name, value } = interaction.options.getFocused(true);
    const settle = giveUpIfSlow(() => interaction.respond([]));
    const context = await contextOf(interaction, "anyone", this.parts);
    const suggestions = (await command?.options[name]?.suggest?.(withoutRemark(String(value), name), context)) ?? [];
    const choices = suggestions
      .slice(0, LIMITS.choices)
      .map((suggestion) => ({ name: labelOf(suggestion, context.language), value: suggestion.value }));
    if (!(await settle())) await interaction.respond(choices);
  }
}
