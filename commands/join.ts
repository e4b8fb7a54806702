import { type Day, dateText, dayOf } from "../src/core/day.js";
import { turnoutsAmong } from "../src/directory/directory.js";
import { UserError } from "../src/errors/user-error.js";
import { ID, partsOf, readToken, tokenOf, VIA } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { meetupsOffer, whichObject } from "../src/messages/replies/pledges.js";
import { aboutObject, askerOf } from "../src/request/about.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import { type Context, privately } from "../src/request/context.js";
import { resolveDate } from "../src/request/date-option.js";
import { exactOption, objectOption, resolveObject } from "../src/request/object-option.js";
import { integer, text } from "../src/request/options.js";
import { pledge, requireJoinable } from "../src/request/pledging.js";
import { LIMITS } from "../src/schedule/limits.js";
import { type Meetup, meetupOn, periodOf } from "../src/schedule/meetups.js";
import { lowestRanks, rareMeetups } from "../src/schedule/offers.js";
import { say } from "../src/wording/text.js";

const GATHERINGS_SHOWN = 5;
const TIMES_OF_A_DAY = 3;

export const join: Command = defineCommand({
  name: "join",
  description: say("command.join"),
  audience: "anyone",
  asksFirst: true,
  saves: true,
  options: {
    object: objectOption,
    date: text(say("option.join.date")),
    rank: integer(say("option.join.rank"), LIMITS.rank),
    min: integer(say("option.join.min"), LIMITS.minimum),
    exact: exactOption,
  },
  async run({ object: typed, date, rank, min = 1, exact }, context): Promise<Message> {
    const object = await resolveObject(typed, context, exact);
    const day = date === undefined ? undefined : await resolveDate(date, context);
    const meetupOf =
      day === undefined || rank === undefined ? undefined : (name: string): Meetup => meetupOn(name, day, rank);

    const meant = exact ? [] : (await aboutObject(object, context)).likelier.filter(({ isMeant }) => isMeant);
    if (meant.length > 0) {
      return whichObject(object, meant, (name) =>
        meetupOf
          ? ID.pledge.of({ via: VIA.self, minimum: min, ...partsOf(meetupOf(name)) })
          : ID.offerMeetups.of({ minimum: min, day: day ?? 0, token: tokenOf(name) }),
      );
    }
    return meetupOf ? pledge(meetupOf(object), min, VIA.self, context) : offer(object, { day, rank }, min, context);
  },
});

export const offerMeetups: Action = defineAction(ID.offerMeetups, "anyone", async (parts, context) => {
  const { minimum, day, token } = parts;
  return { reply: await offer(await readToken(token, context.longNames), { day: day || undefined }, minimum, context) };
});

type Wanted = { day?: Day; rank?: number };

async function offer(object: string, { day, rank }: Wanted, minimum: number, context: Context): Promise<Message> {
  const { directory, now } = context;
  if (day !== undefined && day < dayOf(now)) throw new UserError("join.over", { date: dateText(day) });
  if (day !== undefined) requireJoinable(periodOf(day).until - 1, context);
  const period = {
    from: Math.max(now + 1, periodOf(day ?? 0).from),
    until: periodOf(day ?? dayOf(now) + LIMITS.pledgeDays).until,
  };
  const { settings } = await askerOf(context);
  const found = await directory.gatheringsOf(object, period, privately(context));
  const gatherings = found.filter((each) => rank === undefined || each.rank === rank).slice(0, GATHERINGS_SHOWN);
  const times =
    day === undefined
      ? rareMeetups(object, settings, period, rank)
      : lowestRanks(object, settings, period, TIMES_OF_A_DAY);
  const others = times.filter(({ at }) => !gatherings.some((each) => each.at === at));
  const about = await aboutObject(object, context);
  const turnoutOf = turnoutsAmong(found);
  return meetupsOffer({ about, gatherings, others, turnoutOf, minimum, day: day ?? 0, timezone: settings.timezone });
}
