import schedule from "node-schedule";
import type { Moment } from "../core/day.js";

/** A node-schedule job. It may ring late or needlessly, since whoever wakes up asks the database. */
export class Alarm {
  private readonly job: schedule.Job;

  constructor(private readonly ring: () => void) {
    this.job = new schedule.Job(() => ring());
  }

  /** Even the same moment is set afresh, since a timer knows nothing of a clock that has jumped. */
  set(moment: Moment | undefined): void {
    this.job.cancel();
    // node-schedule declines a moment that has just passed, and would never fire.
    if (moment !== undefined && !this.job.schedule(new Date(moment))) this.ring();
  }
}
