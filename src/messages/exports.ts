import type { Moment } from "../core/day.js";
import { writeCsvList } from "../formats/lists/csv-list.js";
import { writeJsonList } from "../formats/lists/json-list.js";
import { fitsRdvList, writeRdvList } from "../formats/lists/rdv-list.js";
import { counted, excerpt, grouped } from "../formats/markup.js";
import { FILE_LIMIT_TEXT, LIMITS } from "../limits.js";
import type { Settings } from "../schedule/settings.js";
import type { Watch } from "../schedule/watch.js";
import { calendarFile, MAX_CALENDAR_EVENTS } from "./calendar-file.js";
import { joined, type Message } from "./message.js";
import { PAUSED_NOTICE } from "./watches.js";

export type ExportFormat = "json" | "csv" | "rdv" | "ics";

export async function exportFile(
  format: ExportFormat,
  watches: Watch[],
  settings: Settings,
  now: Moment,
): Promise<Message> {
  if (format === "json") return jsonExport(watches);
  if (format !== "ics") return levelsExport(format, watches);
  return {
    headline: joined(
      `Here are the coming year's meetups, up to the nearest ${grouped(MAX_CALENDAR_EVENTS)}. Open the file with your calendar app.`,
      settings.paused && PAUSED_NOTICE,
    ),
    file: { name: "meetups.ics", content: await calendarFile(watches, settings, now) },
  };
}

function jsonExport(watches: Watch[]): Message {
  const content = writeJsonList(watches);
  return {
    headline: joined(
      `Exported ${counted(watches.length, "watch", "watches")} with every option.`,
      Buffer.byteLength(content) > LIMITS.fileBytes &&
        `⚠️ The file is over the ${FILE_LIMIT_TEXT} that \`/import\` takes. Import it in two halves.`,
    ),
    file: { name: "watches.json", content },
  };
}

/** These formats know nothing of channels, so an object that several watch gets one row. */
function levelsExport(format: "csv" | "rdv", watches: Watch[]): Message {
  const lowest = new Map<string, Watch>();
  for (const watch of watches) {
    if (watch.level < (lowest.get(watch.object)?.level ?? Number.POSITIVE_INFINITY)) lowest.set(watch.object, watch);
  }
  const rows = [...lowest.values()].filter(({ object }) => format === "csv" || fitsRdvList(object));
  const unfit = format === "rdv" ? [...lowest.keys()].filter((object) => !fitsRdvList(object)) : [];
  return {
    headline: joined(
      `Exported ${counted(rows.length, "object")} and ${rows.length === 1 ? "its level" : "their levels"}. The \`json\` format keeps every option.`,
      lowest.size < watches.length && "An object that several channels watch is listed once, with its lowest level.",
      unfit.length > 0 &&
        `⚠️ The rdv format can't hold a name with a space, so I left out ${counted(unfit.length, "object")}: ` +
          `${unfit.slice(0, 10).map(excerpt).join(", ")}${unfit.length > 10 ? ", …" : "."}`,
    ),
    file: { name: `watches.${format}`, content: format === "csv" ? writeCsvList(rows) : writeRdvList(rows) },
  };
}
