import { alternativeNames } from "../core/alternatives.js";
import { type Day, dateText, dayOf, padded } from "../core/day.js";
import { levelOn, nanosecondsOn, timeOn } from "../core/randevu.js";
import { fullDate } from "../formats/date-names.js";
import { listed, literal, timestamp } from "../formats/markup.js";
import type { Meetup } from "../schedule/meetups.js";
import { highestLevel, type ObjectYear, rarestDays } from "../schedule/object-year.js";
import { remindButton } from "./buttons.js";
import { frequencyOf, levelSentence, levelTag, oddsOf, rarityOf } from "./levels.js";
import { joined, type Message, paragraphs } from "./message.js";

const RAREST_DAYS_SHOWN = 5;

export function dayReport(object: string, day: Day, ranks: number): Message {
  const level = levelOn(object, day);
  const times = Array.from({ length: ranks }, (_, rank) => {
    const exact = exactTime(nanosecondsOn(rank, object, day));
    return `**RDVT${rank}** ${timestamp(timeOn(rank, object, day), "F")} · ${exact} UTC`;
  });
  return {
    headline: `${literal(object)} is at **RDV${level}** on ${fullDate(day)} (UTC).`,
    body: paragraphs(
      levelSentence(level),
      joined(...times),
      "RANDEVU works this out from the name alone, so fans everywhere get the same days and times. The higher the " +
        "level (RDV), the rarer the day. RDVT0 is the main time to meet; if it doesn't suit you, take the next that does.",
      spellingHint(object),
    ),
    color: rarityOf(level).color,
    buttons: [remindButton(object)],
  };
}

export function nextDaysReport(object: string, minLevel: number, first: Day, days: Meetup[]): Message {
  const lines = days.map(
    ({ at, level }) => `${dateText(dayOf(at))} · ${levelTag(level)} · RDVT0 ${timestamp(at, "F")}`,
  );
  return {
    headline: `The next days of ${literal(object)} at **RDV${minLevel}** or higher, from ${fullDate(first)}.`,
    body: paragraphs(
      joined(...lines) || "There are none before RANDEVU's calendar ends.",
      `Such a day comes ${frequencyOf(minLevel)}. The dates on the left are UTC days, and RDVT0 is the main time to meet.`,
      spellingHint(object),
    ),
    color: rarityOf(Math.max(minLevel, ...days.map(({ level }) => level))).color,
  };
}

export function yearReport(year: ObjectYear): Message {
  const { object } = year;
  const lines = rarestDays(year, RAREST_DAYS_SHOWN).map(
    ({ day, level }) => `${levelTag(level)} · ${fullDate(day)} · ${oddsOf(level)}`,
  );
  return {
    headline: `The year ${year.year} of ${literal(object)}.`,
    body: paragraphs(joined("The rarest days (UTC):", ...lines), spellingHint(object)),
    color: rarityOf(highestLevel(year)).color,
    year,
  };
}

export function spellingHint(object: string): string | undefined {
  const others = alternativeNames(object).map(literal);
  if (others.length === 0) return undefined;
  return `By the naming convention others may spell this ${listed(others, "or")}, which has other days.`;
}

function exactTime(nanoseconds: number): string {
  const fraction = nanoseconds % 1e9;
  return `${new Date((nanoseconds - fraction) / 1e6).toISOString().slice(11, 19)}.${padded(fraction, 9)}`;
}
