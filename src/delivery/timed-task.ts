import schedule from "node-schedule";
import type { Logger } from "pino";
import { type Moment, SECOND } from "../core/day.js";
import { BackgroundTask } from "../runtime/background-task.js";

const STUCK_AFTER = 30 * SECOND;

/** When to take the next step. With null the task waits to be woken. */
export type Next = Moment | "now" | null;

/** A task with a node-schedule job as its alarm. That may ring late or needlessly, since each step asks the database. */
export class TimedTask extends BackgroundTask {
  private alarm: schedule.Job | undefined;
  private passedAt = performance.now();

  constructor(name: string, step: () => Promise<Next>, log: Logger) {
    super(name, async () => this.goOn(await step()), log);
  }

  get isHealthy(): boolean {
    return !this.hasFailed && performance.now() - this.passedAt < STUCK_AFTER;
  }

  /** Until then it runs only when it is woken, and so needs no real clock. */
  useAlarm(): void {
    this.alarm = new schedule.Job(() => void this.wake());
  }

  override async stop(): Promise<void> {
    await super.stop();
    this.alarm?.cancel();
  }

  /** Even the same moment is set afresh, since a timer knows nothing of a clock that has jumped. */
  private goOn(next: Next): void {
    this.passedAt = performance.now();
    this.alarm?.cancel();
    if (next === null) return;
    // node-schedule declines a moment that has just passed, and would never fire.
    if (next === "now" || this.alarm?.schedule(new Date(next)) === false) void this.wake();
  }
}
