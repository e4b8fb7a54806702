import { FairQueue } from "../runtime/fair-queue.js";
import { TooManyRequests } from "./visitor.js";

const MAX_ASKERS_PER_OWNER = 50;

interface Job<T> {
  result: Promise<T>;
  askers: number;
  stop: AbortController;
}

/** Work for requests. It goes by turns among its owners, equal requests share it, and it stops when all have hung up. */
export class SharedWork<T> {
  private readonly turns: FairQueue;
  private readonly jobs = new Map<string, Job<T>>();
  private readonly askers = new Map<string, number>();

  constructor(slots: number) {
    this.turns = new FairQueue(slots);
  }

  get size(): number {
    return this.jobs.size;
  }

  isUnderWay(id: string): boolean {
    return this.jobs.has(id);
  }

  async ask(owner: string, id: string, hungUp: AbortSignal, work: (stop: AbortSignal) => Promise<T>): Promise<T> {
    hungUp.throwIfAborted();
    // Each asker holds one of the server's connections.
    if ((this.askers.get(owner) ?? 0) >= MAX_ASKERS_PER_OWNER) throw new TooManyRequests();
    const job = this.jobs.get(id) ?? this.begin(owner, id, work);
    const count = (change: number): void => {
      const askers = (this.askers.get(owner) ?? 0) + change;
      if (askers === 0) this.askers.delete(owner);
      else this.askers.set(owner, askers);
      job.askers += change;
    };

    count(1);
    try {
      return await new Promise<T>((resolve, reject) => {
        job.result.then(resolve, reject);
        hungUp.addEventListener("abort", () => reject(hungUp.reason));
      });
    } finally {
      count(-1);
      if (job.askers === 0) {
        this.jobs.delete(id);
        job.stop.abort();
      }
    }
  }

  private begin(owner: string, id: string, work: (stop: AbortSignal) => Promise<T>): Job<T> {
    const stop = new AbortController();
    const result = this.turns.run(owner, () => {
      stop.signal.throwIfAborted();
      return work(stop.signal);
    });
    const job = { result, askers: 0, stop };
    this.jobs.set(id, job);
    return job;
  }
}
