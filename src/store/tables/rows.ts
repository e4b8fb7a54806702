import type { Selectable } from "kysely";
import type { Post } from "../../schedule/posts.js";
import type { Hours, Settings } from "../../schedule/settings.js";
import type { Watch } from "../../schedule/watch.js";
import { flag, type PostsTable, type SpacesTable, type WatchesTable } from "../database/schema.js";

type SettingsRow = Omit<SpacesTable, "id" | "leftAt" | "revision" | "ownerTag">;

export function toHours({
  hoursStart: start,
  hoursEnd: end,
}: Pick<SettingsRow, "hoursStart" | "hoursEnd">): Hours | null {
  return start === null || end === null ? null : { start, end };
}

export function toSettings(row: SettingsRow): Settings {
  const { timezone, daily, dailyTime, paused, share, language } = row;
  return {
    timezone,
    hours: toHours(row),
    daily: daily === 1,
    dailyTime,
    paused: paused === 1,
    share: share === 1,
    language,
  };
}

export function fromSettings({ timezone, hours, daily, dailyTime, paused, share, language }: Settings): SettingsRow {
  const [hoursStart, hoursEnd] = [hours?.start ?? null, hours?.end ?? null];
  return {
    timezone,
    hoursStart,
    hoursEnd,
    daily: flag(daily),
    dailyTime,
    paused: flag(paused),
    share: flag(share),
    language,
  };
}

export function toWatch(row: Selectable<WatchesTable>): Watch {
  const { id, spaceId, channelId, object, level, ranks, lead, roleId, note, event, thread, crowd } = row;
  return {
    id,
    spaceId,
    channelId,
    object,
    level,
    ranks,
    lead,
    roleId,
    note,
    event: event === 1,
    thread: thread === 1,
    crowd,
  };
}

export function fromPost({
  key,
  kind,
  spaceId,
  channelId,
  watchId,
  dueAt,
  isUrgent,
  meetup,
  covers,
  part,
  language,
}: Post): Partial<Selectable<PostsTable>> {
  return {
    key,
    kind,
    spaceId,
    channelId,
    watchId,
    dueAt,
    language,
    tryAt: dueAt,
    urgent: flag(isUrgent === true),
    object: meetup?.object,
    meetupAt: meetup?.at,
    rank: meetup?.rank ?? 0,
    part: part ?? 0,
    coversFrom: covers?.from,
    coversUntil: covers?.until,
  };
}

export function toPost(row: Selectable<PostsTable>): Post {
  const {
    key,
    kind,
    spaceId,
    channelId,
    dueAt,
    part,
    language,
    object,
    meetupAt: at,
    rank,
    coversFrom: from,
    coversUntil: until,
  } = row;
  return {
    key,
    kind,
    spaceId,
    channelId,
    dueAt,
    part,
    language,
    isUrgent: row.urgent === 1,
    watchId: row.watchId ?? undefined,
    meetup: object === null || at === null ? undefined : { object, at, rank },
    covers: from === null || until === null ? undefined : { from, until },
  };
}
