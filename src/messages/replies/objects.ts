import { type Day, dateText, dayOf, type Moment, padded } from "../../core/day.js";
import { levelOn, nanosecondsOn } from "../../core/randevu.js";
import type { Company, Gathering, Likely, TurnoutOf } from "../../directory/directory.js";
import { isJoinable, NOBODY } from "../../schedule/crowd.js";
import { awakeOn, type Meetup, meetupOn } from "../../schedule/meetups.js";
import { highestLevel, type ObjectYear, rarestDays } from "../../schedule/object-year.js";
import type { Occasion } from "../../schedule/posts.js";
import type { Settings } from "../../schedule/settings.js";
import { fullDateText } from "../../time/date-names.js";
import { frequencyOf, levelSentence, levelTag, oddsOf, rarityOf } from "../../wording/levels.js";
import { literal, timestamp } from "../../wording/markup.js";
import { dotted, joined, paragraphs, say, type Text } from "../../wording/text.js";
import { companyLine, pageLink, turnoutText, withHint } from "../company.js";
import { ID, tokenOf, VIA } from "../ids.js";
import type { Message } from "../message.js";
import { pledgeMenu } from "../pledge-controls.js";

const RAREST_DAYS_SHOWN = 5;
const GATHERINGS_SHOWN = 10;

/** All that a reply tells of an object besides its days. */
export interface About {
  object: string;
  company: Company;
  /** The address of its page, where it has one. */
  page: string | undefined;
  likelier: Likely[];
  /** Whether its name is known to be right. */
  isInCatalogue: boolean;
}

/** What the person can do with an object without typing. */
interface Offers {
  remind: boolean;
  watch: boolean;
}

/** What a look-up knows of the person who asks. */
export interface Asker {
  /** Those whose hours hold for them. */
  settings: Settings;
  offers: Offers;
  now: Moment;
}

/** One day's main time, and the time that the asker's hours get where that is another and of use. */
export interface DayTimes {
  main: Meetup;
  awake: Meetup | undefined;
}

export function dayReport(about: About, day: Day, ranks: number, gatherings: Gathering[], asker: Asker): Message {
  const { object, likelier } = about;
  const { settings, now } = asker;
  const level = levelOn(object, day);
  const facts = ({ at }: Meetup): Text =>
    dotted(at <= now && say("rdv.passed"), turnoutText(gatherings.find((each) => each.at === at)?.turnout ?? NOBODY));
  const crowded = gatherings.slice(0, GATHERINGS_SHOWN).map(({ rank }) => rank);
  const shownRanks = [...new Set([...Array(ranks).keys(), ...crowded])].sort((a, b) => a - b);
  const shown = shownRanks.map((rank) => meetupOn(object, day, rank));
  const times = shown.map((meetup) =>
    dotted(
      `**RDVT${meetup.rank}** ${timestamp(meetup.at, "F")}`,
      `${exactTime(nanosecondsOn(meetup.rank, object, day))} UTC`,
      facts(meetup),
    ),
  );
  const awake = awakeOn(object, day, settings);
  const withinHours = awake
    ? dotted(say("rdv.awake", { rank: awake.rank, time: timestamp(awake.at, "F") }), facts(awake))
    : say("rdv.neverAwake");
  return withHint(likelier, (other) => ID.rdv.of({ day, ranks, token: tokenOf(other) }), {
    headline: say("rdv.headline", { object: literal(object), level, date: fullDateText(day) }),
    body: paragraphs(
      joined(levelSentence(level), companyLine(about.company)),
      joined(...times, settings.hours && withinHours),
      say("rdv.explanation"),
    ),
    color: rarityOf(level).color,
    ...controls(object, awake ? [...shown, awake] : shown, asker),
    link: pageLink(about.page),
  });
}

export function nextDaysReport(
  about: About,
  minLevel: number,
  first: Day,
  days: DayTimes[],
  turnoutOf: TurnoutOf,
  asker: Asker,
): Message {
  const lines = days.flatMap(({ main, awake }) => {
    const time = `RDVT0 ${timestamp(main.at, "F")}`;
    const line = dotted(dateText(dayOf(main.at)), levelTag(main.level), time, turnoutText(turnoutOf(main)));
    return [line, awakeLine(awake, turnoutOf)];
  });
  return withHint(about.likelier, (other) => ID.next.of({ level: minLevel, day: first, token: tokenOf(other) }), {
    headline: say("next.headline", { object: literal(about.object), level: minLevel, date: fullDateText(first) }),
    body: paragraphs(
      days.length > 0 ? joined(...lines) : say("next.none"),
      joined(say("next.explanation", { frequency: frequencyOf(minLevel) }), companyLine(about.company)),
    ),
    color: rarityOf(Math.max(minLevel, ...days.map(({ main }) => main.level))).color,
    ...controls(about.object, days.flatMap(bothTimes), asker),
    link: pageLink(about.page),
  });
}

export function dayTimes(main: Meetup, { settings, now }: Asker): DayTimes {
  const awake = awakeOn(main.object, dayOf(main.at), settings);
  return { main, awake: awake && awake.rank !== main.rank && (awake.at > now || main.at <= now) ? awake : undefined };
}

export function bothTimes({ main, awake }: DayTimes): Meetup[] {
  return awake ? [main, awake] : [main];
}

export function awakeLine(awake: DayTimes["awake"], turnoutOf: TurnoutOf): Text | undefined {
  if (!awake) return undefined;
  return dotted(say("next.awake", { rank: awake.rank, time: timestamp(awake.at, "f") }), turnoutText(turnoutOf(awake)));
}

export function yearReport({ object, likelier, page }: About, year: ObjectYear): Message {
  const lines = rarestDays(year, RAREST_DAYS_SHOWN).map(({ day, level }) =>
    dotted(levelTag(level), fullDateText(day), oddsOf(level)),
  );
  return withHint(likelier, (other) => ID.calendar.of({ year: year.year, token: tokenOf(other) }), {
    headline: say("calendar.headline", { year: year.year, object: literal(object) }),
    body: joined(say("calendar.rarest"), ...lines),
    color: rarityOf(highestLevel(year)).color,
    link: pageLink(page),
    year,
  });
}

/** Where none of the times shown can be pledged to, a button leads to some that can. */
function controls(
  object: string,
  shown: Occasion[],
  { offers, settings, now }: Asker,
): Pick<Message, "buttons" | "menus"> {
  const token = tokenOf(object);
  const joinable = shown.filter(({ at }) => isJoinable(at, now));
  const buttons = [
    joinable.length === 0 && { label: say("button.findMeetup"), id: ID.offerMeetups.of({ minimum: 1, day: 0, token }) },
    offers.remind && { label: say("button.remind"), id: ID.offerReminder.of({ token }) },
    offers.watch && { label: say("button.watch"), id: ID.offerWatch.of({ token }) },
  ];
  return {
    buttons: buttons.flatMap((button) => button || []),
    menus: [pledgeMenu(joinable, settings.timezone, VIA.self)],
  };
}

function exactTime(nanoseconds: number): string {
  const fraction = nanoseconds % 1e9;
  return `${new Date((nanoseconds - fraction) / 1e6).toISOString().slice(11, 19)}.${padded(fraction, 9)}`;
}
