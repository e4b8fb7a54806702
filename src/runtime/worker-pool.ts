import { Piscina } from "piscina";
import { SECOND } from "../core/day.js";
import { UserError } from "../errors/user-error.js";
import { FairQueue } from "./fair-queue.js";
import { packagePath } from "./package-path.js";
import type { JobRequest, Reply } from "./worker-jobs.js";

/** An owner takes one thread at most, so one long job holds up nobody else's. */
const THREADS = 2;
/** A thread starts when it is needed, and gives its memory back after this. */
const IDLE_TIMEOUT = 20 * SECOND;

/** Runs plain functions off the event loop, by turns among their owners. Their arguments and results are copied. */
export class WorkerPool<Jobs extends Record<keyof Jobs, (...args: never[]) => unknown>> {
  private readonly queue = new FairQueue(THREADS);
  private threads: Piscina<JobRequest, Reply> | undefined;

  /** `file` is a built module, whose default export is from `serveJobs`. */
  constructor(private readonly file: string) {}

  async run<Name extends keyof Jobs & string>(
    owner: string,
    name: Name,
    ...args: Parameters<Jobs[Name]>
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    // This fails only when a thread dies. The pool starts another, and no job minds being done twice.
    const attempt = (): Promise<Reply> => this.started().run({ name, args });
    const reply = await this.queue.run(owner, () => attempt().catch(attempt));
    if ("error" in reply) throw reply.error;
    if ("refusal" in reply) throw new UserError("verbatim", { text: (language) => reply.refusal[language] ?? "" });
    // A type can't cross between threads.
    return reply.result as Awaited<ReturnType<Jobs[Name]>>;
  }

  /** How many of an owner's jobs are waiting or running. */
  pending(owner: string): number {
    return this.queue.pending(owner);
  }

  async close(): Promise<void> {
    await this.threads?.close();
  }

  private started(): Piscina<JobRequest, Reply> {
    this.threads ??= new Piscina<JobRequest, Reply>({
      filename: packagePath(this.file),
      minThreads: 0,
      maxThreads: THREADS,
      idleTimeout: IDLE_TIMEOUT,
      execArgv: [],
      recordTiming: false,
      // A thread that waits with atomics never returns to its event loop, where native memory is freed.
      atomics: "disabled",
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
      // The death of an idle thread costs no job. Unheard, the event would end the process.
    }).on("error", () => {});
    return this.threads;
  }
}
