import { expect, test } from "vitest";
import { HOUR, MINUTE, SECOND } from "../support/oracle.js";
import { FIRST, World, XONOTIC } from "../support/world.js";

/** The first send fails, and so does every look at the history. */
async function inDoubt(stored) {
  const world = await World.open();
  await world.run("watch", XONOTIC);
  world.intercept = (call, proceed) =>
    call.type === "history" || world.calls.length === 1
      ? Promise.reject(new Error(stored && call.type === "send" && proceed()))
      : proceed();
  await world.goTo(FIRST);
  return world;
}

const sends = (world) => world.calls.filter(({ type }) => type === "send");

test.each([false, true])(
  "a post comes within seconds, and once, while its nonce holds (Discord had it: %s)",
  async (stored) => {
    const world = await inDoubt(stored);
    await world.runUntil(FIRST + 2 * SECOND);
    expect([world.posts.length, (await world.store.queue.backlog()).count]).toEqual([1, 0]);
  },
);

test.each([
  ["minutes have passed", (world) => world.goTo(FIRST + 3 * MINUTE)],
  ["the clock was set back", (world) => Object.assign(world, { clockError: HOUR }).goTo(FIRST - HOUR)],
  ["the process was started anew", (world) => Object.assign(world, { now: FIRST + SECOND }).crash()],
])("it is not sent again unseen where %s", async (_, happen) => {
  const world = await inDoubt(true);
  await happen(world);
  await world.runUntil(FIRST + 30 * MINUTE);
  expect(sends(world)).toHaveLength(1);
});
