import type { Likely } from "../directory/directory.js";
import { UserError } from "../errors/user-error.js";
import { badRows, examples, type ListRow, type Mistake } from "../lists/read-list.js";
import { type Channel, haveSameOptions, isServer, type Watch, watchLimitOf } from "../schedule/watch.js";
import type { WatchRequest } from "../store/tables/watches.js";
import { excerpt } from "../wording/markup.js";
import { type Part, say, type Text } from "../wording/text.js";
import type { Context } from "./context.js";

export interface ImportDefaults {
  level: number | undefined;
  /** Where given, every row goes there. */
  channelId: string | undefined;
}

interface ImportRequest extends WatchRequest {
  line: number;
  /** Or else the option `level` sets it. */
  hasOwnLevel: boolean;
}

/** Fits a file's rows to this space. A list from another server names channels and roles that this one lacks. */
export async function toWatchRequests(
  rows: ListRow[],
  defaults: ImportDefaults,
  context: Context,
): Promise<{ requests: ImportRequest[]; notices: Text[] }> {
  const { access, space } = context;
  const watched = new Set((await space.channels()).map(({ id }) => id));
  const channelFor = async (id: string | undefined): Promise<Channel> => {
    const isHere = id !== undefined && (id === defaults.channelId || (await access.hasChannel(id, watched.has(id))));
    return access.requirePosting(isHere ? id : context.channelId);
  };

  const channels = new Map<string | undefined, Channel>();
  const requests = new Map<string, ImportRequest>();
  const rowsOfRepeated = new Map<string, number>();
  const mistakes: Mistake[] = [];
  const foreign = { channels: 0, roles: 0, serverOptions: 0 };

  for (const { line, object, options: given, channelId } of rows) {
    const wanted = defaults.channelId ?? channelId;
    const channel = channels.get(wanted) ?? (await channelFor(wanted));
    channels.set(wanted, channel);
    if (wanted !== undefined && wanted !== channel.id) foreign.channels++;

    const options = { ...given, level: given.level ?? defaults.level };
    if (options.roleId && !access.hasRole(options.roleId)) {
      options.roleId = undefined;
      foreign.roles++;
    }
    if ((options.event || options.thread) && !isServer(space.id)) {
      options.event = options.thread = undefined;
      foreign.serverOptions++;
    }

    const key = keyOf(channel.id, object);
    const earlier = requests.get(key);
    if (!earlier) requests.set(key, { channel, object, options, line, hasOwnLevel: given.level !== undefined });
    else if (haveSameOptions(earlier.options, options))
      rowsOfRepeated.set(object, (rowsOfRepeated.get(object) ?? 1) + 1);
    else mistakes.push({ line, cause: say("row.conflict", { object: excerpt(object), line: earlier.line }) });
  }
  if (mistakes.length > 0) throw badRows(mistakes);
  await requireRoomFor(requests, rows.length, context);

  const repeated = (object: string): Text =>
    say("import.repeated", { object: excerpt(object), rows: rowsOfRepeated.get(object) ?? 1 });
  const notices: Part[] = [
    rowsOfRepeated.size > 0 &&
      say("import.merged", {
        rows: rows.length,
        watches: requests.size,
        objects: examples([...rowsOfRepeated.keys()], repeated),
      }),
    foreign.channels > 0 && say("import.foreignChannels", { rows: foreign.channels }),
    foreign.roles > 0 && say("import.foreignRoles", { rows: foreign.roles }),
    foreign.serverOptions > 0 && say("import.serverOptions", { rows: foreign.serverOptions }),
  ];
  return { requests: [...requests.values()], notices: notices.flatMap((notice) => notice || []) };
}

/** The objects that have a likelier spelling, each with the likeliest. A book or a series is not its film. */
export async function likelierSpellings(
  rows: ListRow[],
  watches: Watch[],
  { directory }: Context,
): Promise<Map<string, Likely>> {
  const listed = new Map<string, ListRow["kind"]>();
  for (const { object, kind } of rows) listed.set(object, kind);
  // Names that the file lists side by side are meant to differ, however alike they are.
  const own = [...new Set(watches.map(({ object }) => object))].filter((object) => !listed.has(object));
  const spellings = new Map<string, Likely>();
  for (const [object, kind] of listed) {
    const likelier = await directory.likelier(object, own);
    const likeliest = likelier.find((other) => kind !== "other" || other.kind !== "film");
    if (likeliest) spellings.set(object, likeliest);
  }
  return spellings;
}

/** Saving checks this too, but knows nothing of the file. */
async function requireRoomFor(requests: Map<string, WatchRequest>, rows: number, { space }: Context): Promise<void> {
  const limit = watchLimitOf(space.id);
  const watches = await space.watches();
  const added =
    requests.size - watches.filter(({ channelId, object }) => requests.has(keyOf(channelId, object))).length;
  const total = watches.length + added;
  if (total > limit) throw new UserError("import.overLimit", { rows, added, total, limit, over: total - limit });
}

function keyOf(channelId: string, object: string): string {
  return `${channelId} ${object}`;
}
