import { HOUR, type Moment, SECOND } from "../core/day.js";
import { BackgroundTask } from "../runtime/background-task.js";
import type { OnSetAside } from "../store/outbox/recorder.js";
import { Alarm } from "./alarm.js";
import { Dispatcher, type DispatcherParts } from "./dispatcher.js";
import type { EventBoard } from "./event-board.js";
import { EventKeeper } from "./event-keeper.js";

/** Covers jumps of the clock, a machine's sleep and other processes' changes, of which no alarm knows. */
const HEARTBEAT = 2 * SECOND;
const STUCK_AFTER = 30 * SECOND;
const LOCKED_RETRY_MS = 50;

export interface SchedulerParts extends DispatcherParts {
  eventBoard?: EventBoard;
  /** Is told of each meetup that is called, with how many are in. */
  onCall?(people: number): void;
}

/** Wakes up, has what is due recorded and sent, and sets the alarm again. The database is the truth throughout. */
export class Scheduler {
  private readonly dispatcher: Dispatcher;
  private readonly posting: BackgroundTask;
  private readonly tasks: BackgroundTask[];
  private alarm: Alarm | undefined;
  private heartbeat: NodeJS.Timeout | undefined;
  private lastPassAt: number = performance.now();
  private prunedAt: Moment | undefined;

  constructor(private readonly parts: SchedulerParts) {
    const { log, eventBoard } = parts;
    this.dispatcher = new Dispatcher(parts, () => void this.posting.wake());
    this.posting = new BackgroundTask("Posting", () => this.pass(), log);
    this.tasks = [
      this.posting,
      new BackgroundTask("Renewing leases", () => this.dispatcher.renewLeases(), log),
      new BackgroundTask("Pruning", () => this.prune(), log),
    ];
    if (eventBoard) {
      const keeper = new EventKeeper(parts, eventBoard);
      this.tasks.push(new BackgroundTask("Keeping events", () => keeper.step(), log));
    }
  }

  get isHealthy(): boolean {
    return !this.posting.hasFailed && performance.now() - this.lastPassAt < STUCK_AFTER;
  }

  start(): void {
    this.alarm = new Alarm(() => void this.posting.wake());
    this.heartbeat = setInterval(() => this.nudge(), HEARTBEAT);
    this.nudge();
  }

  /** Looks for work now, rather than at the next heartbeat. */
  nudge(): void {
    if (this.heartbeat) for (const task of this.tasks) void task.wake();
  }

  /** Sees to all that is due, and resolves when nothing is in flight. It needs no `start`, and so no real clock. */
  async drain(): Promise<void> {
    do {
      await this.dispatcher.landed();
      await Promise.all(this.tasks.map((task) => task.wake()));
    } while (this.dispatcher.isBusy || this.posting.isRunning);
  }

  /** Takes no more posts, and lets those in flight land. */
  async stop(): Promise<void> {
    clearInterval(this.heartbeat);
    await Promise.all(this.tasks.map((task) => task.stop()));
    this.alarm?.set(undefined);
    await this.dispatcher.stop();
  }

  /** Fills the free slots and records one batch. Returns whether that has left more to do. */
  private async pass(): Promise<boolean> {
    const { store, clock, log } = this.parts;
    // Sending comes first, so that what has been recorded goes out even while recording fails.
    const toSend = [await this.dispatcher.fill(true), await this.dispatcher.fill(false)];
    const now = clock();
    const report: OnSetAside = (space, err) =>
      log.error({ space, err }, "A space's posts could not be planned; they are set aside, and will be tried again");
    const { watch, announcement, gathering } = await store.recorder.earliest();
    let recorded = 0;
    if (watch !== null && watch <= now) recorded += await store.recorder.recordWatches(now, report);
    if (gathering !== null && gathering <= now) recorded += await this.recordGatherings(now);
    if (announcement !== null && announcement <= now) recorded += await store.recorder.recordAnnouncements(now, report);

    if (recorded === 0) {
      // A turn that is due and yet was not taken is locked, by a change or by another process. It hides those behind it.
      const toRecord = [watch, announcement, gathering].map((at) =>
        at !== null && at <= now ? now + LOCKED_RETRY_MS : at,
      );
      const moments = [...toRecord, ...toSend].filter((moment) => typeof moment === "number");
      this.alarm?.set(moments.length > 0 ? Math.min(...moments) : undefined);
    }
    this.lastPassAt = performance.now();
    return recorded > 0;
  }

  private async recordGatherings(now: Moment): Promise<number> {
    const { store, site, log, onCall } = this.parts;
    const { count, called } = await store.gatherings.record(now, {
      isListed: (object) => site.directory.wasListed(object),
      onFailure: (err) => log.error({ err }, "A gathering's posts could not be planned, and will be tried again"),
    });
    for (const people of called) onCall?.(people);
    return count;
  }

  private async prune(): Promise<boolean> {
    const now = this.parts.clock();
    if (this.prunedAt !== undefined && Math.abs(now - this.prunedAt) < HOUR) return false;
    const more = await this.parts.store.pruneStep(now);
    if (!more) this.prunedAt = now;
    return more;
  }
}
