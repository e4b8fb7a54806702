import { timestamp } from "../formats/markup.js";
import type { Entry } from "../schedule/agenda.js";
import type { Period } from "../schedule/meetups.js";
import { upcomingButton } from "./buttons.js";
import { fitting, joined, type Message } from "./message.js";
import { agendaLine } from "./posts.js";
import { inChannel } from "./watches.js";

export const UPCOMING_PER_PAGE = 25;

/** `entries` are the period's first, of which `skip` have been shown. One beyond the page tells that there are more. */
export function upcomingPage(entries: Entry[], period: Period, skip: number): Message {
  const until = timestamp(period.until, "f");
  const page = entries.slice(skip, skip + UPCOMING_PER_PAGE);
  if (page.length === 0) return { headline: `No meetups before ${until}. \`/watchlist\` shows each watch's next one.` };

  const lines = fitting(page.map((entry) => agendaLine(entry) + inChannel(entry.watch)));
  const shown = entries.slice(0, skip + lines.length);
  const from = entries[shown.length]?.at;
  const later =
    from === undefined ? [] : [upcomingButton({ ...period, from }, shown.filter(({ at }) => at === from).length)];
  return { headline: `Meetups before ${until}.`, body: joined(...lines), buttons: later };
}
