import type { Selectable } from "kysely";
import type { Settings } from "../../schedule/settings.js";
import type { Watch } from "../../schedule/watch.js";
import { flag, type SpacesTable, type WatchesTable } from "../database/schema.js";

type SettingsRow = Omit<SpacesTable, "id" | "leftAt" | "revision">;

export function toSettings({
  timezone,
  hoursStart: start,
  hoursEnd: end,
  daily,
  dailyTime,
  paused,
  share,
  language,
}: SettingsRow): Settings {
  const hours = start === null || end === null ? null : { start, end };
  return { timezone, hours, daily: daily === 1, dailyTime, paused: paused === 1, share: share === 1, language };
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
