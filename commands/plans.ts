import { type Standing, standingOf } from "../src/directory/standing.js";
import { ID } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { PLANS_PER_PAGE, plansPage } from "../src/messages/replies/pledges.js";
import { askerOf } from "../src/request/about.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import { type Context, privately } from "../src/request/context.js";
import { readMeetup, withdraw } from "../src/request/pledging.js";
import { meetupAt } from "../src/schedule/meetups.js";
import { joined, say } from "../src/wording/text.js";

export const plans: Command = defineCommand({
  name: "plans",
  description: say("command.plans"),
  audience: "anyone",
  options: {},
  run: (_, context) => showPage(0, context),
});

export const plansActions: Action[] = [
  defineAction(ID.plans, "anyone", async ({ page }, context) => ({ update: () => showPage(page, context) })),
  defineAction(ID.withdrawListed, "anyone", async ({ page, ...parts }, context) => {
    const done = await withdraw(await readMeetup(parts, context), context);
    const list = await showPage(page, context);
    return { update: async () => ({ ...list, headline: joined(done, list.headline) }) };
  }),
];

async function showPage(wanted: number, context: Context): Promise<Message> {
  const { own } = context;
  const all = [...new Map((await own.pledges()).map(({ object, at }) => [`${at} ${object}`, { object, at }])).values()];
  // The list may have shrunk since the button was made.
  const index = Math.max(0, Math.min(wanted, Math.ceil(all.length / PLANS_PER_PAGE) - 1));
  const standings: Standing[] = [];
  for (const id of all.slice(index * PLANS_PER_PAGE, (index + 1) * PLANS_PER_PAGE)) {
    const meetup = meetupAt(id);
    const standing = meetup && standingOf(privately(context), meetup, await own.crowdAt(id), context);
    if (standing) standings.push(standing);
  }
  return plansPage(standings, { index, total: all.length }, (await askerOf(context)).settings.timezone);
}
