import { expect, test } from "vitest";
import { onBothDatabases } from "../support/databases.js";
import { DAY, MINUTE, seconds } from "../support/oracle.js";
import { AT, dateIn, PledgingWorld, timeOf } from "../support/pledging.js";
import { START, XONOTIC } from "../support/world.js";

onBothDatabases("an invitation", (engine) => {
  async function inviting(options = {}, settings = {}) {
    const world = await PledgingWorld.open(engine);
    await world.run("settings", { daily: false, ...settings }, world.as(9));
    await world.run("watch", { ...XONOTIC, level: 16, role: "777", crowd: 3, ...options }, world.as(9));
    const gather = async (people, values = {}) => {
      for (const person of people) await world.join(person, { min: 10, ...values });
      await world.goTo(world.now);
      return invitations();
    };
    const invitations = () => world.posts.filter(({ channelId }) => channelId === "19");
    return { world, gather, invitations };
  }

  test("comes with the third who waits, pings nobody, takes pledges, and never comes again for that meetup", async () => {
    const { world, gather } = await inviting();
    const date = dateIn(30);
    expect(await gather([1, 2], { date })).toEqual([]);
    const [invitation] = await gather([3], { date });
    expect(invitation.text).toMatch(`<t:${seconds(timeOf("XONOTIC", 0, date))}:F>`);
    expect([invitation.body, invitation.pings]).toEqual(["**3 would come if there were enough.**", undefined]);
    expect((await world.click(invitation, "I'm in", 8, 9)).update.body).toContain("1 person is in (1 from here)");
    await world.goTo(START + 20 * DAY);
    expect(await gather([4], { date })).toHaveLength(1);
  });

  test("comes at most once a day for a watch, and the next meetup's then", async () => {
    const { world, gather, invitations } = await inviting();
    await gather([1, 2, 3]);
    expect(await gather([1, 2, 3], { rank: 1 })).toHaveLength(1);
    await world.runUntil(START + 3 * DAY);
    expect(invitations().map(({ sentAt }) => sentAt)).toEqual([START, START + DAY]);
  });

  test("keeps to the space's hours and its pause, and comes when they allow it", async () => {
    const hour = new Date(AT).getUTCHours();
    const { world, gather } = await inviting(
      {},
      { hours: `${(hour + 2) % 24}:00-${(hour + 23) % 24}:00`.replace(/\b\d:/g, "0$&") },
    );
    expect(await gather([1, 2, 3])).toEqual([]);
    await world.run("settings", { hours: "off", paused: true }, world.as(9));
    expect(await gather([])).toEqual([]);
    await world.run("settings", { paused: false }, world.as(9));
    expect(await gather([])).toHaveLength(1);
  });

  test("tells of fewer than three only for a listed object", async () => {
    const object = "OUR_SECRET_CLUB";
    const { gather } = await inviting({ object, crowd: 1 });
    expect(await gather([1, 2], { object })).toEqual([]);
    expect(await gather([3], { object, min: 2 })).toMatchObject([{ body: "**3 would come if there were enough.**" }]);
    expect(await (await inviting({ crowd: 1 })).gather([1])).toHaveLength(1);
  });

  test("does not give away a single stranger behind a server's own two", async () => {
    const object = "OUR_SECRET_CLUB";
    const { world, gather } = await inviting({ object });
    for (const person of [7, 8]) await world.join(person, { object }, 9);
    expect(await gather([1], { object })).toEqual([]);
  });

  test("that can't be planned for one server keeps nobody from being called", async () => {
    const { world, gather } = await inviting({}, { hours: "01:00-23:00", timezone: "Europe/Berlin" });
    world.expectsErrors = true;
    await world.query("update spaces set timezone = 'Mars/Olympus'");
    await gather([1, 2, 3], { min: 3 });
    expect(world.heard("dm1")).toEqual(["It's on! Enough are coming to `XONOTIC`"]);
  });

  test("is offered by a new watch's confirmation, and set by its form", async () => {
    const world = await PledgingWorld.open(engine);
    for (const person of [1, 2, 3]) await world.join(person);
    const { update } = await world.click(
      await world.run("watch", { ...XONOTIC, level: 16 }, world.as(9)),
      "Tell me when 3",
      9,
    );
    expect(update.body).toContain("Invitations from 3 pledges");
    expect(await world.runUntil(START + MINUTE)).toMatchObject([{ channelId: "19" }]);
    const { form } = (await world.press("edit-crowd:1", world.as(9))).reply;
    expect((await world.press(form.id, world.as(9), { crowd: "10" })).reply.body).toContain(
      "Invitations from 10 pledges",
    );
  });
});
