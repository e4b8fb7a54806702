import { DAY, type Day, dateText, dayOf, type Moment, padded } from "../../core/day.js";
import { levelOn, nanosecondsOn, timeOn } from "../../core/randevu.js";
import type { Company, Likely } from "../../directory/directory.js";
import { type Meetup, meetupsIn } from "../../schedule/meetups.js";
import { highestLevel, type ObjectYear, rarestDays } from "../../schedule/object-year.js";
import type { Settings } from "../../schedule/settings.js";
import { fullDateText } from "../../time/date-names.js";
import { frequencyOf, levelSentence, levelTag, oddsOf, rarityOf } from "../../wording/levels.js";
import { literal, timestamp } from "../../wording/markup.js";
import { dotted, joined, paragraphs, say, type Text } from "../../wording/text.js";
import { companyLine, pageLink, spellingHint } from "../company.js";
import { ID, tokenOf } from "../ids.js";
import type { Button, Message } from "../message.js";

const RAREST_DAYS_SHOWN = 5;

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
export interface Offers {
  remind: boolean;
  watch: boolean;
}

export interface DayLookUp {
  day: Day;
  ranks: number;
  settings: Settings;
  now: Moment;
}

export function dayReport(about: About, { day, ranks, settings, now }: DayLookUp, offers: Offers): Message {
  const { object, likelier } = about;
  const level = levelOn(object, day);
  const passed = (at: Moment): Text | false => at <= now && say("rdv.passed");
  const times = Array.from({ length: ranks }, (_, rank) => {
    const at = timeOn(rank, object, day);
    const exact = `${exactTime(nanosecondsOn(rank, object, day))} UTC`;
    return dotted(`**RDVT${rank}** ${timestamp(at, "F")}`, exact, passed(at));
  });
  const [awake] = meetupsIn({ object, level: 0, ranks: 1 }, settings, { from: day * DAY, until: (day + 1) * DAY });
  const withinHours = awake
    ? dotted(say("rdv.awake", { rank: awake.rank, time: timestamp(awake.at, "F") }), passed(awake.at))
    : say("rdv.neverAwake");
  return {
    headline: say("rdv.headline", { object: literal(object), level, date: fullDateText(day) }),
    body: paragraphs(
      joined(levelSentence(level), companyLine(about.company)),
      joined(...times, settings.hours && withinHours),
      say("rdv.explanation"),
      spellingHint(likelier),
    ),
    color: rarityOf(level).color,
    buttons: [
      ...offerButtons(object, offers),
      ...likelier.map((other) => ({
        label: other.object,
        id: ID.rdv.of({ day, ranks, token: tokenOf(other.object) }),
      })),
    ],
    link: pageLink(about.page),
  };
}

export function nextDaysReport(about: About, minLevel: number, first: Day, days: Meetup[], offers: Offers): Message {
  const lines = days.map(({ at, level }) =>
    dotted(dateText(dayOf(at)), levelTag(level), `RDVT0 ${timestamp(at, "F")}`),
  );
  return {
    headline: say("next.headline", { object: literal(about.object), level: minLevel, date: fullDateText(first) }),
    body: paragraphs(
      days.length > 0 ? joined(...lines) : say("next.none"),
      joined(say("next.explanation", { frequency: frequencyOf(minLevel) }), companyLine(about.company)),
      spellingHint(about.likelier),
    ),
    color: rarityOf(Math.max(minLevel, ...days.map(({ level }) => level))).color,
    buttons: offerButtons(about.object, offers),
    link: pageLink(about.page),
  };
}

export function yearReport({ object, likelier, page }: About, year: ObjectYear): Message {
  const lines = rarestDays(year, RAREST_DAYS_SHOWN).map(({ day, level }) =>
    dotted(levelTag(level), fullDateText(day), oddsOf(level)),
  );
  return {
    headline: say("calendar.headline", { year: year.year, object: literal(object) }),
    body: paragraphs(joined(say("calendar.rarest"), ...lines), spellingHint(likelier)),
    color: rarityOf(highestLevel(year)).color,
    link: pageLink(page),
    year,
  };
}

function offerButtons(object: string, { remind, watch }: Offers): Button[] {
  const token = tokenOf(object);
  return [
    ...(remind ? [{ label: say("button.remind"), id: ID.offerReminder.of({ token }) }] : []),
    ...(watch ? [{ label: say("button.watch"), id: ID.offerWatch.of({ token }) }] : []),
  ];
}

function exactTime(nanoseconds: number): string {
  const fraction = nanoseconds % 1e9;
  return `${new Date((nanoseconds - fraction) / 1e6).toISOString().slice(11, 19)}.${padded(fraction, 9)}`;
}
