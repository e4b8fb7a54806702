import schedule from "node-schedule";
import type { Moment } from "../core/day.js";

/** The one node-schedule job. It may ring late or needlessly, since whoever wakes up asks the database. */
export class Alarm {
  private readonly job: schedule.Job;
  private setFor: Moment | undefined;

  constructor(private readonly ring: () => void) {
    this.job = new schedule.Job(() => {
      this.setFor = undefined;
      ring();
    });
  }

  set(moment: Moment | undefined): void {
    if (moment === this.setFor) return;
    this.job.cancel();
    this.setFor = moment;
    // node-schedule declines a moment that has just passed, and would never fire.
    if (moment !== undefined && !this.job.schedule(new Date(moment))) {
      this.setFor = undefined;
      this.ring();
    }
  }
}
