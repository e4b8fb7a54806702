import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { FairQueue } from "../../src/runtime/fair-queue.js";

test("owners take turns, and each one's work keeps its order", async () => {
  const queue = new FairQueue(1);
  const done = [];
  const names = ["a1", "a2", "a3", "b1", "b2", "c1"];
  await Promise.all(names.map((name) => queue.run(name[0], () => setImmediate().then(() => done.push(name)))));
  expect(done).toEqual(["a1", "b1", "c1", "a2", "b2", "a3"]);
});

test("an owner takes one slot at most, and no more run than there are slots", async () => {
  const queue = new FairQueue(2);
  const started = [];
  for (const name of ["a1", "a2", "b1", "c1"]) void queue.run(name[0], () => new Promise(() => started.push(name)));
  await setImmediate();
  expect(started).toEqual(["a1", "b1"]);
  expect(["a", "c", "d"].map((owner) => queue.pending(owner))).toEqual([2, 1, 0]);
});

test("a failure reaches its own caller alone", async () => {
  const queue = new FairQueue(1);
  const results = [queue.run("a", () => Promise.reject("broken")), queue.run("a", async () => "fine")];
  expect(await Promise.allSettled(results)).toMatchObject([{ reason: "broken" }, { value: "fine" }]);
  expect(queue.pending("a")).toBe(0);
});
