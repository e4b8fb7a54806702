import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { JobQueue } from "../../src/runtime/job-queue.js";

function newQueue() {
  const queue = new JobQueue("Test", pino({ enabled: false }));
  onTestFinished(() => queue.stop());
  const done = [];
  return { queue, done, add: (key, name) => queue.add(async () => void done.push(name), key) };
}

test("of the jobs that wait under one key, only the latest runs", async () => {
  const { queue, done, add } = newQueue();
  add("a", "old");
  add("b", "other");
  add("a", "new");
  await queue.wake();
  expect(done).toEqual(["new", "other"]);
});

test("a job that fails holds up no other, and is run until it works", async () => {
  const { queue, done, add } = newQueue();
  let isBroken = true;
  queue.add(async () => void done.push(isBroken ? await Promise.reject(new Error("Away")) : "mended"));
  add("b", "other");
  await queue.wake();
  expect([done, queue.hasFailed]).toEqual([["other"], true]);
  isBroken = false;
  await queue.wake();
  expect([done, queue.hasFailed]).toEqual([["other", "mended"], false]);
});

test("a job that fails does not displace one that came meanwhile", async () => {
  const { queue, done, add } = newQueue();
  let tries = 0;
  queue.add(async () => {
    if (tries++ === 0) add("a", "newer");
    throw new Error("Away");
  }, "a");
  await queue.wake();
  expect(done).toEqual(["newer"]);
});

test("stopping waits for one job, and not for all", async () => {
  const { queue, done, add } = newQueue();
  queue.add(async () => void queue.stop());
  add("b", "other");
  await queue.wake();
  expect(done).toEqual([]);
});
