import { type BaseMessageOptions, DiscordAPIError, MessageFlags } from "discord.js";
import { mayConcernLink } from "../api.js";
import type { ReplyOptions } from "../payload.js";
import { deferIfSlow, firstAnswer, type Settle } from "./deadline.js";
import type { Asking } from "./requests.js";

const EPHEMERAL = { flags: MessageFlags.Ephemeral } as const;

/** Answers one interaction in the way that Discord still allows, and defers it if the answer is slow to come. */
export class Responder {
  private readonly wasDeferred: Settle;

  constructor(
    private readonly interaction: Asking,
    private readonly defersInPublic: boolean,
  ) {
    this.wasDeferred = deferIfSlow(interaction, () =>
      interaction.isMessageComponent()
        ? interaction.deferUpdate()
        : interaction.deferReply(defersInPublic ? {} : EPHEMERAL),
    );
  }

  update(options: ReplyOptions): Promise<void> {
    return withLinkOrWithout(options, (each) => this.sendUpdate(each));
  }

  reply(options: ReplyOptions, isPublic: boolean): Promise<void> {
    return withLinkOrWithout(options, (each) => this.sendReply(each, isPublic));
  }

  /** A menu keeps its pick, and sends nothing for the same entry again, until its message is updated. */
  async resetMenu(): Promise<void> {
    if (!this.interaction.isStringSelectMenu()) return;
    const { content, embeds, components } = this.interaction.message;
    await this.sendUpdate({ message: { content, embeds, components, allowedMentions: { parse: [] } } });
  }

  private async sendUpdate({ message }: { message: BaseMessageOptions }): Promise<void> {
    const { interaction } = this;
    if (await this.wasDeferred()) await interaction.editReply(message);
    else if (interaction.isMessageComponent()) await firstAnswer(interaction, interaction.update(message));
  }

  /** A form can only be the first answer. After that its message stands in for it. */
  private async sendReply({ message, form }: ReplyOptions, isPublic: boolean): Promise<void> {
    const { interaction } = this;
    const options = { ...message, ...(!isPublic && EPHEMERAL) };
    if (!(await this.wasDeferred()) && !interaction.replied) {
      await (form && !interaction.isModalSubmit() ? interaction.showModal(form) : interaction.reply(options));
    } else if (interaction.isMessageComponent()) {
      await interaction.followUp(options);
    } else if (isPublic === this.defersInPublic) {
      await interaction.editReply(message);
    } else {
      // What has been deferred in public can't be made private.
      await interaction.deleteReply();
      await interaction.followUp(options);
    }
  }
}

async function withLinkOrWithout(options: ReplyOptions, send: (options: ReplyOptions) => Promise<void>): Promise<void> {
  try {
    await send(options);
  } catch (error) {
    if (!(options.withoutLink && error instanceof DiscordAPIError && mayConcernLink(error.code))) throw error;
    await send(options.withoutLink);
  }
}
