import { z } from "zod";
import type { ListRow } from "../lists/read-list.js";
import { staleButton } from "../messages/ids.js";
import type { MoveResult } from "../messages/replies/imports.js";
import { referenceOf } from "../schedule/reference.js";
import type { Change, Channel, Watch } from "../schedule/watch.js";
import type { Text } from "../wording/text.js";
import type { Context } from "./context.js";
import { distinct, requireOptions } from "./save-watches.js";
import { visibleWatches } from "./visible-watches.js";

/** For each watch its new object. What is kept outlives the space, so it names no watch and no channel. */
const MOVES = z.record(z.string(), z.string());

type Spellings = Map<string, string>;

/** The objects that have a likelier spelling, each with the likeliest. A book or a series is not its film. */
export async function likelierSpellings(rows: ListRow[], watches: Watch[], { directory }: Context): Promise<Spellings> {
  const listed = new Map(rows.map(({ object, kind }) => [object, kind]));
  // Names that the file lists side by side are meant to differ, however alike they are.
  const own = [...new Set(watches.map(({ object }) => object))].filter((object) => !listed.has(object));
  const spellings = new Map<string, string>();
  for (const [object, kind] of listed) {
    const likelier = await directory.likelier(object, own);
    const [likeliest, second] = likelier.filter((other) => kind !== "other" || other.kind !== "film");
    // Only the person can tell which of several things with one title they mean.
    if (likeliest && !second?.isMeant) spellings.set(object, likeliest.object);
  }
  return spellings;
}

/** Returns a reference to the moves, which fits a button. */
export async function keepMoves(changes: Change[], spellings: Spellings, { longNames, now }: Context): Promise<string> {
  const moves = changes.map(({ channel, object }) => [keyOf(channel.id, object), spellings.get(object)]);
  const text = JSON.stringify(Object.fromEntries(moves));
  await longNames.keep(text, now);
  return referenceOf(text);
}

/** Moves those of the watches that are still there, with the checks of moving one. If one fails them, none moves. */
export async function makeMoves(reference: string, context: Context): Promise<MoveResult> {
  const { access, longNames, space } = context;
  const text = await longNames.find(reference);
  if (!text?.startsWith('{"')) throw staleButton();
  const objects = MOVES.parse(JSON.parse(text));
  const moves = (await visibleWatches(context)).flatMap((watch) => {
    const object = objects[keyOf(watch.channelId, watch.object)];
    return object ? { watch, object } : [];
  });
  if (moves.length === 0) throw staleButton();

  const channels = new Map<string, Channel>();
  const notices: Text[] = [];
  for (const { watch, object } of moves) {
    const channel = channels.get(watch.channelId) ?? (await access.requirePosting(watch.channelId));
    channels.set(watch.channelId, channel);
    notices.push(...requireOptions({ ...watch, object }, channel, context));
  }
  const result: MoveResult = { moved: [], taken: [], notices: distinct(notices) };
  for (const { watch, object } of moves) {
    const outcome = await space.rename(watch, object);
    if (outcome) result[outcome === "taken" ? "taken" : "moved"].push([watch.object, object]);
  }
  return result;
}

function keyOf(channelId: string, object: string): string {
  return referenceOf(`${channelId} ${object}`);
}
