import { setImmediate } from "node:timers/promises";

const SLICE_MS = 4;

/**
 * Returns a function for a long computation to await between its steps. Every few milliseconds it lets
 * the event loop run, so that nobody's look-ahead makes somebody else's post or reply late.
 */
export function pacer(): () => Promise<void> {
  let sliceEnd = 0;
  return async () => {
    if (performance.now() < sliceEnd) return;
    await setImmediate();
    sliceEnd = performance.now() + SLICE_MS;
  };
}
