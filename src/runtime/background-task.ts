import { setImmediate } from "node:timers/promises";
import type { Logger } from "pino";

/**
 * Work that runs whenever it is woken, but never twice at once, and whose failure ends nothing.
 * `step` returns true to be run again straight away. After a failure it runs again within `retryMs`.
 */
export class BackgroundTask {
  private running: Promise<void> | undefined;
  private wanted = false;
  protected stopped = false;
  private failing = false;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly name: string,
    private readonly step: () => Promise<unknown>,
    private readonly log: Logger,
    private readonly retryMs: number = 5000,
  ) {}

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  get hasFailed(): boolean {
    return this.failing;
  }

  /** Resolves when the task has come to rest. */
  wake(): Promise<void> {
    this.wanted = true;
    this.running ??= this.run();
    return this.running;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.retry);
    await this.running;
  }

  private async run(): Promise<void> {
    clearTimeout(this.retry);
    do {
      // All who wake it in one turn of the event loop share one step.
      await setImmediate();
      this.wanted = false;
      try {
        if (!this.stopped && (await this.step()) === true) this.wanted = true;
        if (this.failing) this.log.info(`${this.name} works again`);
        this.failing = false;
      } catch (error) {
        if (!this.failing) this.log.error({ err: error }, `${this.name} failed, and will be tried again`);
        this.failing = true;
      }
    } while (this.wanted && !this.stopped);
    this.running = undefined;
    if (this.failing && !this.stopped) this.retry = setTimeout(() => void this.wake(), this.retryMs);
  }
}
