import type { Entry } from "../../schedule/agenda.js";
import type { Period } from "../../schedule/meetups.js";
import { timestamp } from "../../wording/markup.js";
import { joined, say } from "../../wording/text.js";
import { ID } from "../ids.js";
import { type Button, countFitting, type Message } from "../message.js";
import { agendaLine } from "../posts/watch-posts.js";
import { channelOf } from "./watches.js";

export const UPCOMING_PER_PAGE = 25;

/** `entries` are the period's first, of which `skip` have been shown. One beyond the page tells that there are more. */
export function upcomingPage(entries: Entry[], period: Period, skip: number): Message {
  const until = timestamp(period.until, "f");
  const lines = entries
    .slice(skip, skip + UPCOMING_PER_PAGE)
    .map((entry) => [agendaLine(entry), channelOf(entry.watch)].filter(Boolean).join(" · "));
  if (lines.length === 0) return { headline: say("upcoming.none", { until }) };

  const count = countFitting(lines, ({ length }) => length);
  const shown = entries.slice(0, skip + count);
  const later = entries.slice(shown.length, shown.length + 1).map(
    ({ at: from }): Button => ({
      label: say("button.later"),
      id: ID.upcoming.of({ ...period, from, skip: shown.filter(({ at }) => at === from).length }),
      turnsPage: "on",
    }),
  );
  return { headline: say("upcoming.headline", { until }), body: joined(...lines.slice(0, count)), buttons: later };
}
