import { type Client, Events, RequestMethod, Routes } from "discord.js";
import type { Logger } from "pino";
import { z } from "zod";
import { MINUTE } from "../core/day.js";
import { Chore } from "../delivery/chore.js";
import type { UserError } from "../user-error.js";
import { type ApiSettings, DiscordApi } from "./api.js";
import { DiscordEventBoard } from "./event-board.js";
import { badToken, connect, createClient, isConnected, type Shards } from "./gateway.js";
import { Membership } from "./membership.js";
import { inviteLink } from "./permissions.js";
import { registerCommands } from "./registration.js";
import { Router, type RouterParts } from "./router.js";
import { DiscordSender } from "./sender.js";

export interface BotParts extends Omit<RouterParts, "sender"> {
  api: ApiSettings;
  shards: Shards | undefined;
  log: Logger;
  /** Called when Discord will have no more of this process. */
  onFatal(error: UserError): void;
}

/** The bot as Discord sees it: one gateway client for interactions, and a sender and an event board for delivery. */
export class Bot {
  readonly sender: DiscordSender;
  readonly eventBoard: DiscordEventBoard;
  private readonly api: DiscordApi;
  private readonly client: Client;
  private readonly router: Router;
  private readonly membership: Membership;
  private registrationRetry: NodeJS.Timeout | undefined;

  constructor(private readonly parts: BotParts) {
    const { api, shards, log, onFatal } = parts;
    this.api = new DiscordApi(api, () => onFatal(badToken()));
    this.sender = new DiscordSender(this.api, () => this.botId());
    this.eventBoard = new DiscordEventBoard(this.api, () => this.botId());
    this.client = createClient(api, shards, log, onFatal);
    this.membership = new Membership(this.client, parts);
    this.router = new Router({ ...parts, sender: this.sender });
    this.client.on(Events.InteractionCreate, (interaction) => this.router.handle(interaction));
  }

  /** Known once the gateway has answered. */
  get applicationId(): string | undefined {
    return this.client.application?.id;
  }

  get isConnected(): boolean {
    return isConnected(this.client);
  }

  /** Resolves when the gateway is ready and the store knows which servers still have the bot. */
  async connect(): Promise<void> {
    await connect(this.client, this.parts.api.token);
    await this.membership.settled();
  }

  /** A failure here must not keep posts from going out, so it is tried again later. */
  async announce(): Promise<void> {
    const { catalog, log } = this.parts;
    const id = this.applicationId ?? "";
    const register = (): Promise<false> =>
      registerCommands(this.client.rest, id, catalog.commands, log).then(() => false);
    const registration = new Chore("Registering the commands", register, log);
    this.registrationRetry = setInterval(() => registration.hasFailed && registration.wake(), MINUTE);
    await registration.wake();
    log.info({ servers: this.client.guilds.cache.size }, `Ready. Invite the bot with ${inviteLink(id)}`);
  }

  async stop(): Promise<void> {
    clearInterval(this.registrationRetry);
    await this.router.idle();
    await Promise.all([this.membership.stop(), this.client.destroy()]);
  }

  private async botId(): Promise<string> {
    if (this.client.user) return this.client.user.id;
    return z
      .object({ id: z.string() })
      .parse(await this.api.request({ method: RequestMethod.Get, fullRoute: Routes.user() })).id;
  }
}
