import type { Logger } from "pino";
import { BackgroundTask } from "./background-task.js";

/** Runs jobs one after the other until each has worked. One that fails goes to the back, where it holds up no other. */
export class JobQueue extends BackgroundTask {
  private readonly jobs = new Map<string | symbol, () => Promise<void>>();

  constructor(name: string, log: Logger) {
    super(name, () => this.work(), log);
  }

  /** With a `key`, it takes the place of a job that waits under the same. */
  add(job: () => Promise<void>, key: string | symbol = Symbol()): void {
    this.jobs.set(key, job);
    void this.wake();
  }

  private async work(): Promise<void> {
    const failures: unknown[] = [];
    for (const key of [...this.jobs.keys()]) {
      const job = this.jobs.get(key);
      if (!job || this.stopped) break;
      this.jobs.delete(key);
      await job().catch((error: unknown) => {
        if (!this.jobs.has(key)) this.jobs.set(key, job);
        failures.push(error);
      });
    }
    if (failures.length > 0) throw failures[0];
  }
}
