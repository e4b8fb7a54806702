import { setImmediate } from "node:timers/promises";
import { FairQueue } from "./runtime/fair-queue.js";

const SLICE_MS = 4;
/** Past this many slices a computation shares one turn with all other long ones, so that a short one is soon done. */
const SHORT = 16;

/** A process has one event loop, and each round of it has room for one slice. */
const slices = new FairQueue(1);
let computations = 0;
/** A computation that starts within a slice has the rest of it. */
let sliceEnd = 0;

/**
 * Returns a function for a long computation to await between its steps. Every few milliseconds it lets the event loop
 * and the other computations run, so that nobody's look-ahead makes somebody else's post or reply late.
 * It throws once `signal` says that nobody waits for the result any more.
 */
export function pacer(signal?: AbortSignal): () => Promise<void> {
  const key = String(computations++);
  let taken = 0;
  return sliced(async () => {
    await slices.run(taken++ < SHORT ? key : "long", () => setImmediate());
    signal?.throwIfAborted();
  });
}

/** As `pacer`, within a transaction. Others wait for its end, so it stands in no line. */
export function pacerInTransaction(): () => Promise<void> {
  return sliced(() => setImmediate());
}

function sliced(wait: () => Promise<void>): () => Promise<void> {
  return async () => {
    if (performance.now() < sliceEnd) return;
    await wait();
    sliceEnd = performance.now() + SLICE_MS;
  };
}
