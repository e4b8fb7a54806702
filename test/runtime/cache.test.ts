import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { Cache } from "../../src/runtime/cache.js";

const [TTL, MAX_STALE] = [100, 500];
const loading = (value) => vi.fn(async () => value);
const fails = () => Promise.reject(new Error("Away"));

async function holding(value) {
  const clock = { now: 1000 };
  const cache = new Cache({ max: 10, expiry: { clock: () => clock.now, ttl: TTL, maxStale: MAX_STALE } });
  await cache.get("key", loading(value));
  return { cache, clock };
}

test("many callers share one load, and each key has its own", async () => {
  const cache = new Cache({ max: 10 });
  const load = loading("one");
  const asked = [cache.get("a", load), cache.get("a", load), cache.get("b", loading("other"))];
  expect(await Promise.all(asked)).toEqual(["one", "one", "other"]);
  expect(await cache.get("a", load)).toBe("one");
  expect(load).toHaveBeenCalledOnce();
});

test("an old value serves while it is renewed, once", async () => {
  const { cache, clock } = await holding("old");
  let finish;
  const load = vi.fn(() => new Promise((resolve) => (finish = resolve)));
  clock.now += TTL - 1;
  await cache.get("key", load);
  expect(load).not.toHaveBeenCalled();

  clock.now++;
  expect([await cache.get("key", load), await cache.get("key", load)]).toEqual(["old", "old"]);
  finish("new");
  await setImmediate();
  expect(await cache.get("key", load)).toBe("new");
  expect(load).toHaveBeenCalledOnce();
});

test.each([
  [MAX_STALE - 1, "old"],
  [MAX_STALE, "new"],
  [-1, "new"],
])("with the clock moved by %i ms, a caller gets the %s value", async (move, value) => {
  const { cache, clock } = await holding("old");
  clock.now += move;
  expect(cache.peek("key")).toBe("old");
  expect(await cache.get("key", loading("new"))).toBe(value);
});

test("a value is as old as the start of its load", async () => {
  const { cache, clock } = await holding("old");
  await cache.get("slow", async () => {
    clock.now += MAX_STALE;
    return "old";
  });
  expect(await cache.get("slow", loading("new"))).toBe("new");
});

test("a failure is not kept", async () => {
  const cache = new Cache({ max: 10 });
  await expect(cache.get("key", fails)).rejects.toThrow("Away");
  expect(await cache.get("key", loading("back"))).toBe("back");
});

test("a renewal that fails leaves the old value, up to its greatest age", async () => {
  const { cache, clock } = await holding("old");
  clock.now += TTL;
  expect(await cache.get("key", fails)).toBe("old");
  await setImmediate();
  expect(await cache.get("key", fails)).toBe("old");
  clock.now += MAX_STALE - TTL;
  await expect(cache.get("key", fails)).rejects.toThrow("Away");
});

test("beyond its size, it drops what was used longest ago", async () => {
  const cache = new Cache<string>({ max: 6, sizeOf: (value) => value.length });
  for (const key of ["aaa", "bbb", "aaa", "cc"]) await cache.get(key, loading(key));
  expect(["aaa", "bbb", "cc"].filter((key) => cache.peek(key))).toEqual(["aaa", "cc"]);
});
