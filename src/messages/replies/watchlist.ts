import { LIMITS } from "../../schedule/limits.js";
import type { Meetup } from "../../schedule/meetups.js";
import { isServer, type Watch } from "../../schedule/watch.js";
import { frequencyOf, levelChoice } from "../../wording/levels.js";
import { literal } from "../../wording/markup.js";
import { dotted, joined, paragraphs, say, type Text } from "../../wording/text.js";
import { ID } from "../ids.js";
import { type Button, countFitting, type Field, type Form, type Message, warning } from "../message.js";
import { onOrOff } from "./settings.js";
import { channelOf, extrasOf, nextLine, PAUSED_NOTICE } from "./watches.js";

export interface ListedWatch extends Watch {
  /** What is wrong with it, each with its cure. */
  problems: Text[];
}

export interface WatchEntry {
  watch: ListedWatch;
  next: Meetup | undefined;
}

export interface WatchlistPage {
  entries: WatchEntry[];
  /** Counts from 0. */
  index: number;
  pages: number;
  total: number;
  paused: boolean;
  isManager: boolean;
}

const WATCHES_PER_PAGE = 10;
/** The characters that an entry's own words may take in any language, so that pages are the same in all. */
const ROOM = { entry: 250, extras: 150, problem: 300 };
const LEADS = [0, 5, 10, 15, 30, 60, 120, 360, 720, 1440];

/** Pages hold fewer watches where names and notes are long. */
export function intoPages(watches: ListedWatch[]): ListedWatch[][] {
  const lengthOf = ({ object, note, lead, roleId, event, thread, problems }: ListedWatch): number =>
    ROOM.entry +
    object.length +
    (note?.length ?? 0) +
    (note || lead || roleId || event || thread ? ROOM.extras : 0) +
    problems.length * ROOM.problem;
  const pages: ListedWatch[][] = [];
  for (let start = 0; start < watches.length; ) {
    const count = Math.max(1, countFitting(watches.slice(start, start + WATCHES_PER_PAGE), lengthOf));
    pages.push(watches.slice(start, start + count));
    start += count;
  }
  return pages;
}

export function watchlistPage({ entries, index, pages, total, paused, isManager }: WatchlistPage): Message {
  const previous: Button = {
    label: say("button.previous"),
    id: ID.watchlist.of({ page: index - 1 }),
    turnsPage: "back",
  };
  const following: Button = { label: say("button.next"), id: ID.watchlist.of({ page: index + 1 }), turnsPage: "on" };
  const choices = entries.map(({ watch }) => ({
    label: watch.object,
    remark: levelChoice(watch.level),
    id: ID.pick.of({ watchId: watch.id }),
  }));
  return {
    headline: joined(say("watchlist.headline", { watches: total, page: index + 1, pages }), paused && PAUSED_NOTICE),
    body: paragraphs(...entries.map(entryText)),
    buttons: [...(index > 0 ? [previous] : []), ...(index + 1 < pages ? [following] : [])],
    menus: isManager ? [{ label: say("watchlist.pick"), choices }] : [],
  };
}

export function pickedWatch(entry: WatchEntry): Message {
  const watchId = entry.watch.id;
  return {
    headline: say("watchlist.picked"),
    body: entryText(entry),
    buttons: [
      { label: say("button.change"), id: ID.edit.of({ watchId }) },
      { label: say("button.remove"), id: ID.remove.of({ watchId }), emphasis: "danger" },
    ],
  };
}

/** All but the note is picked from a list, and the note can't run over, so there is no mistake to make. */
export function watchForm(watch: Watch): Form {
  const pick = (name: "level" | "ranks" | "lead", values: number[], label: (value: number) => Text): Field => ({
    name,
    label: say(`edit.${name}`),
    value: String(watch[name]),
    choices: [...new Set([...values, watch[name]])]
      .sort((a, b) => a - b)
      .map((value) => ({ label: label(value), value: String(value) })),
  });
  const upTo = ({ min, max }: { min: number; max: number }): number[] => [...Array(max + 1).keys()].slice(min);
  const thread = { name: "thread", label: say("watch.thread"), value: String(watch.thread), choices: onOrOff() };
  return {
    id: ID.saveEdit.of({ watchId: watch.id }),
    title: watch.object,
    command: `/watch "${watch.object}"`,
    fields: [
      pick("level", upTo(LIMITS.level), levelChoice),
      pick("ranks", upTo(LIMITS.ranks), String),
      pick("lead", LEADS, (minutes) =>
        minutes > 0 && minutes % 60 === 0
          ? say("edit.lead.hours", { hours: minutes / 60 })
          : say("edit.lead.choice", { minutes }),
      ),
      { name: "note", label: say("edit.note"), value: watch.note ?? "", maxLength: LIMITS.noteLength },
      ...(isServer(watch.spaceId) ? [thread] : []),
    ],
  };
}

function entryText({ watch, next }: WatchEntry): Text {
  const { object, level, ranks, problems } = watch;
  return joined(
    dotted(
      literal(object),
      channelOf(watch),
      say("watchlist.level", { level, frequency: frequencyOf(level) }),
      say("watchlist.ranks", { ranks }),
    ),
    nextLine(next),
    extrasOf(watch),
    ...problems.map(warning),
  );
}
