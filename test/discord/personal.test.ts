import { expect, test } from "vitest";
import { isPrivate, textOf } from "../support/discord/server.js";
import { startBot } from "../support/loopback.js";
import { firstMeetup, localHours } from "../support/oracle.js";
import { FIRST, START, XONOTIC } from "../support/world.js";

async function start() {
  const bot = await startBot();
  const { discord, guild } = bot;
  const watches = () => bot.store.watches.inSpace(`user:${guild.member}`);
  return { ...bot, watches, dm: discord.dmOf(guild.member), inDm: discord.person(guild.member) };
}

test("a watch made in a DM posts there, until its button stops it", async () => {
  const { inDm, dm, watches, goTo } = await start();
  expect(textOf(await inDm.command("watch", XONOTIC))).toMatch(/^Watching `XONOTIC`\./);
  await goTo(FIRST);
  const post = dm.messages.at(-1);
  expect(post.content).toBe("It's time for `XONOTIC`.");
  expect(textOf(await inDm.press(post, "Stop"))).toContain("No more reminders");
  expect(await watches()).toEqual([]);
  expect(textOf(await inDm.press(post, "Stop"))).toContain("stopped already");
});

test("a DM's daily announcement has a button that turns it off", async () => {
  const { inDm, dm, goTo } = await start();
  await inDm.command("watch", XONOTIC);
  await goTo(Date.parse("2030-03-02"));
  await inDm.press(
    dm.messages.find(({ content }) => content.includes("coming up")),
    "Stop daily",
  );
  expect(textOf(await inDm.command("settings"))).toContain("**daily** off");
});

test.each(["Xonotic", "X".repeat(200)])(
  '"Remind me" on /rdv %# makes a watch in one press, and only one',
  async (object) => {
    const { member, dm, watches } = await start();
    const reply = await member.command("rdv", { object });
    const answers = await Promise.all([member.press(reply, "Remind me"), member.press(reply, "Remind me")]);
    expect(answers.map(isPrivate)).toEqual([true, true]);
    expect(await watches()).toMatchObject([{ object: object.toUpperCase(), channelId: dm.id }]);
    expect(dm.messages).toHaveLength(1);
  },
);

test('"Remind me" on a post copies the level and ranks, and is stale once the watch is gone', async () => {
  const { manager, member, channel, watches, goTo } = await start();
  const watch = { ...XONOTIC, level: 1, ranks: 2 };
  await manager.command("watch", { ...watch, note: "For this server" });
  await goTo(firstMeetup(watch, START).at);
  const post = channel.messages.find(({ content }) => content.includes("It's time"));
  await member.press(post, "Remind me");
  expect(await watches()).toMatchObject([{ ...watch, note: null }]);
  await manager.command("unwatch", XONOTIC);
  expect(textOf(await manager.press(post, "Remind me"))).toContain("out of date");
});

test("closed DMs are told at once, and nothing is stored", async () => {
  const { member, inDm, dm, watches } = await start();
  dm.closed = true;
  const answers = [
    await member.press(await member.command("rdv", XONOTIC), "Remind me"),
    await inDm.command("watch", XONOTIC),
  ];
  for (const answer of answers) expect(textOf(answer)).toContain("Your DMs are closed");
  expect(await watches()).toEqual([]);
});

test("DMs that close later keep their watches, with the cause on show", async () => {
  const { inDm, dm, goTo } = await start();
  await inDm.command("watch", XONOTIC);
  dm.closed = true;
  await goTo(FIRST);
  expect(textOf(await inDm.command("watchlist"))).toMatch(/`XONOTIC`.*Your DMs are closed/s);
  expect(textOf(await inDm.command("watch", { ...XONOTIC, event: true }))).toContain("only in a Discord server");
});

test('"Remind me" gives a newcomer the hours of the server, and tells others that theirs differ', async () => {
  const { discord, guild, manager, member, channel, inDm, goTo } = await start();
  await manager.command("settings", { hours: "18:00-20:00", daily: false });
  await manager.command("watch", XONOTIC);
  await discord.person(guild.manager).command("settings", { daily: false });
  await goTo(firstMeetup({ ...XONOTIC, suits: localHours("UTC", "18:00", "20:00") }, START).at);
  for (const person of [member, manager]) await person.press(channel.messages[0], "Remind me");

  const agenda = async (person) => textOf(await person.command("upcoming")).match(/<t:\d+/g);
  expect(await agenda(inDm)).toEqual(await agenda(member));
  expect(textOf(discord.dmOf(guild.manager).messages[0])).toContain("Your hours differ");
});
