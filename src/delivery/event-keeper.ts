import { HOUR, MINUTE, type Moment } from "../core/day.js";
import { type EventDetails, eventDetails, eventMark } from "../messages/posts/event.js";
import { FairQueue } from "../runtime/fair-queue.js";
import { HORIZON, nextMeetup } from "../schedule/meetups.js";
import { concernsAllEvents } from "../schedule/problem.js";
import { type ServerSpaceId, serverIdOf, type Watch } from "../schedule/watch.js";
import type { LeasedEvent } from "../store/tables/events.js";
import { backoff } from "./backoff.js";
import type { CourierParts } from "./courier.js";
import type { EventBoard, PlacedEvent, Server } from "./event-board.js";
import { RateLimitedError, Refusal } from "./sender.js";

/** A server's problem costs one request for all its events, and any other one request for each. */
const RETRY_AFTER_REFUSAL = { ofServer: 10 * MINUTE, ofOne: HOUR };
/** A step stays short, since stopping waits for it. */
const SERVERS = { perStep: 16, atOnce: 4 };

/** Keeps a watch's next meetup as a scheduled event. It compares before it acts, so doing it twice does no harm. */
export class EventKeeper {
  private readonly turns = new FairQueue(SERVERS.atOnce);
  /** The servers that have yet to have their turn, before any gets another. */
  private round: ServerSpaceId[] = [];

  constructor(
    private readonly parts: Omit<CourierParts, "sender">,
    private readonly board: EventBoard,
  ) {}

  /** Sees to one due event each of the next few servers. Returns whether there may be more. */
  async step(): Promise<boolean> {
    const { store, clock } = this.parts;
    if (this.round.length === 0) this.round = await store.events.dueSpaces(clock());
    const spaceIds = this.round.splice(0, SERVERS.perStep);
    await Promise.all(spaceIds.map((spaceId) => this.turns.run(spaceId, () => this.seeToOne(spaceId))));
    return spaceIds.length > 0;
  }

  private async seeToOne(spaceId: ServerSpaceId): Promise<void> {
    const { store, clock } = this.parts;
    const event = await store.events.lease(spaceId, clock());
    if (!event) return;
    try {
      const watch = await store.watches.find(event.watchId);
      await (watch?.event ? this.keep(event, watch) : this.discard(event));
    } catch (error) {
      await this.giveBack(event, error);
    }
  }

  private async keep(event: LeasedEvent, watch: Watch): Promise<void> {
    const { store, clock } = this.parts;
    const settings = await store.spaces.settings(event.spaceId);
    const meetup = settings.paused ? undefined : nextMeetup(watch, settings, clock() + 1);
    const ahead = (await this.placed(event)).filter((placed) => this.isAhead(placed));
    if (!meetup) {
      await this.takeDown(event, ahead);
      return store.events.release(event, settings.paused ? null : clock() + HORIZON / 2);
    }
    if (!(await this.board.isOpenToAll(serverOf(event), watch.channelId))) {
      await this.takeDown(event, ahead);
      throw new Refusal("event-private", "Not everyone can view the channel");
    }
    await this.place(event, eventDetails(watch, meetup, settings.language ?? "en"), ahead);
    return store.events.release(event, meetup.at);
  }

  private async discard(event: LeasedEvent): Promise<void> {
    await this.takeDown(event, await this.placed(event));
    await this.parts.store.events.forget(event);
  }

  /** One that is under way is left to end by itself. */
  private isAhead({ hasStarted, startsAt }: PlacedEvent): boolean {
    return !hasStarted && startsAt > this.parts.clock();
  }

  private async place(event: LeasedEvent, details: EventDetails, ahead: PlacedEvent[]): Promise<void> {
    const [existing, ...doubles] = ahead;
    const server = serverOf(event);
    const { store, clock } = this.parts;
    const wasDeletedByModerator = !existing && event.meetupAt !== null && event.meetupAt > clock();
    const vetoedAt = wasDeletedByModerator ? event.meetupAt : event.vetoedAt;
    if (wasDeletedByModerator) await store.events.note(event, { meetupAt: null, vetoedAt });
    if (vetoedAt === details.startsAt) return this.takeDown(event, ahead);

    for (const { id } of doubles) await this.board.remove(server, id);
    if (existing && differs(existing, details)) await this.board.update(server, existing.id, details);
    const eventId = existing?.id ?? (await this.board.create(server, details));
    await store.events.note(event, { eventId, meetupAt: details.startsAt });
  }

  private async takeDown(event: LeasedEvent, placed: PlacedEvent[]): Promise<void> {
    // Noted first: if Discord's answer is lost, the bot's own deletion must not pass for a moderator's.
    if (placed.length > 0) await this.parts.store.events.note(event, { meetupAt: null });
    for (const { id } of placed) await this.board.remove(serverOf(event), id);
  }

  private async placed(event: LeasedEvent): Promise<PlacedEvent[]> {
    const all = await this.board.list(serverOf(event));
    return all.filter(({ id, description }) => id === event.eventId || description.endsWith(eventMark(event)));
  }

  private giveBack(event: LeasedEvent, error: unknown): Promise<void> {
    const { store, clock, random, log } = this.parts;
    const after = (wait: number): Moment => clock() + Math.ceil(wait);
    const space = event.spaceId;
    if (error instanceof RateLimitedError) return store.events.retry(event, after(error.waitMs), clock());
    if (error instanceof Refusal) {
      const { problem, message: detail } = error;
      if (problem !== event.problem) log.warn({ space, problem, detail }, "An event was refused");
      const wait = RETRY_AFTER_REFUSAL[concernsAllEvents(problem) ? "ofServer" : "ofOne"];
      return store.events.refused(event, problem, after(wait));
    }
    log.warn({ space, err: error }, "An event failed, and will be tried again");
    return store.events.retry(event, after(backoff(event.failures + 1, random)), clock());
  }
}

function serverOf({ spaceId, problem }: LeasedEvent): Server {
  return { id: serverIdOf(spaceId), spaceId, doubtful: problem !== null };
}

function differs({ name, description, startsAt }: PlacedEvent, wanted: EventDetails): boolean {
  return name !== wanted.name || description !== wanted.description || startsAt !== wanted.startsAt;
}
