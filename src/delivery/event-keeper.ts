import { MINUTE } from "../core/day.js";
import { eventDetails, eventMark } from "../messages/event.js";
import { HORIZON, type Meetup, nextMeetup } from "../schedule/meetups.js";
import { serverIdOf, type Watch } from "../schedule/watch.js";
import type { EventState, LeasedEvent } from "../store/events.js";
import { backoff } from "./backoff.js";
import type { CourierParts } from "./courier.js";
import { type EventBoard, type PlacedEvent, RateLimit, Refusal, type Target } from "./sender.js";

const RETRY_AFTER_REFUSAL = 10 * MINUTE;
const HEALTHY = { failures: 0, problem: null };

/** Keeps a watch's next meetup as a scheduled event. It compares before it acts, so doing it twice does no harm. */
export class EventKeeper {
  constructor(
    private readonly parts: Omit<CourierParts, "sender">,
    private readonly board: EventBoard,
  ) {}

  /** Sees to one event that is due. Returns whether there was one. */
  async step(): Promise<boolean> {
    const { store, clock, random, log } = this.parts;
    const event = await store.events.lease(clock());
    if (!event) return false;
    const found = await store.watches.find(event.watchId);
    const watch = found?.event ? found : undefined;
    const settings = await store.spaces.settings(event.spaceId);
    const meetup = watch && !settings.paused ? nextMeetup(watch, settings, clock() + 1) : undefined;
    const lookAgainAt = settings.paused ? null : (meetup?.at ?? clock() + HORIZON / 2);

    try {
      const state = await this.align(event, watch, meetup);
      await (watch ? store.events.release(event, { ...state, ...HEALTHY }, lookAgainAt) : store.events.forget(event));
    } catch (error) {
      if (error instanceof Refusal) {
        log.warn({ space: event.spaceId, problem: error.problem, detail: error.message }, "An event was refused");
        const retryAt = lookAgainAt && Math.min(lookAgainAt, clock() + RETRY_AFTER_REFUSAL);
        await (watch ? store.events.release(event, { problem: error.problem }, retryAt) : store.events.forget(event));
      } else if (error instanceof RateLimit) {
        await store.events.release(event, {}, clock() + Math.ceil(error.waitMs));
      } else {
        log.warn({ space: event.spaceId, err: error }, "An event failed, and will be tried again");
        const failures = event.failures + 1;
        await store.events.release(event, { failures }, clock() + backoff(failures, random));
      }
    }
    return true;
  }

  private async align(
    event: LeasedEvent,
    watch: Watch | undefined,
    meetup: Meetup | undefined,
  ): Promise<Partial<EventState>> {
    const { board } = this;
    const server: Target = { id: serverIdOf(event.spaceId) ?? "", doubtful: event.problem !== null };
    const isOurs = ({ id, description }: PlacedEvent): boolean =>
      id === event.eventId || description.endsWith(eventMark(event));
    // An event that is under way ends by itself, unless its watch is gone.
    const isAhead = ({ hasStarted, startsAt }: PlacedEvent): boolean => !hasStarted && startsAt > this.parts.clock();
    const placed = (await board.list(server)).filter((each) => isOurs(each) && (!watch || isAhead(each)));

    const kept = meetup && placed[0];
    for (const surplus of placed.slice(kept ? 1 : 0)) await board.remove(server, surplus.id);
    if (!watch || !meetup) return placed.length > 0 ? { eventId: null, meetupAt: null } : {};

    const details = eventDetails(watch, meetup);
    // It was made and is gone, so a moderator has deleted it.
    if (!kept && event.meetupAt === meetup.at) return {};
    if (!kept) return { eventId: await board.create(server, details), meetupAt: meetup.at };
    if (kept.name !== details.name || kept.description !== details.description || kept.startsAt !== details.startsAt) {
      await board.update(server, kept.id, details);
    }
    return { eventId: kept.id, meetupAt: meetup.at };
  }
}
