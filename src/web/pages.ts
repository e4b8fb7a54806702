import { calendarFeed } from "../calendars/calendar-file.js";
import { yearPicture } from "../calendars/year-picture.js";
import { DAY, dayOf, type Moment, toCivil } from "../core/day.js";
import type { Site } from "../directory/site.js";
import { UserError } from "../errors/user-error.js";
import { readLevel, readObject } from "../input/values.js";
import { pacer } from "../pacing.js";
import { FairQueue } from "../runtime/fair-queue.js";
import { LIMITS } from "../schedule/limits.js";
import { MEETUP_LENGTH, type Meetup } from "../schedule/meetups.js";
import { nextDays } from "../schedule/next-days.js";
import { type ObjectYear, objectYear } from "../schedule/object-year.js";
import { DEFAULT_SETTINGS } from "../schedule/settings.js";
import { DEFAULT_OPTIONS, type Watch } from "../schedule/watch.js";
import { say } from "../wording/text.js";
import { CALENDAR, Download } from "./download.js";
import { Costly } from "./rations.js";
import { homePage } from "./templates/home-page.js";
import { layout, type Page } from "./templates/layout.js";
import { objectPage } from "./templates/object-page.js";
import { missingPage, privacyPage } from "./templates/text-pages.js";
import { DEFAULT_LEVEL, pathOf, titleOf, type View } from "./templates/view.js";
import type { Visit } from "./visitor.js";

const MEETUPS_SHOWN = 5;

export interface PageParts extends Site {
  clock: () => Moment;
  /** Known once Discord has answered. */
  inviteLink?: () => string | undefined;
}

/** Answers what anybody may ask. It has the directory and no store, so no page can show a watch, a note or an ID. */
export class Pages {
  /** How many pages are still to be written. */
  waiting = 0;
  private readonly writing = new FairQueue(4);
  private readonly pictures: Costly<Download>;
  private readonly calendars: Costly<Download>;
  private readonly farMeetups: Costly<Meetup[]>;

  constructor(private readonly parts: PageParts) {
    this.pictures = new Costly(parts.clock);
    this.calendars = new Costly(parts.clock);
    this.farMeetups = new Costly(parts.clock);
  }

  /** Pages are written by turns among addresses, and let the event loop run between them. */
  private async show(c: Visit, write: (view: View) => Promise<Page>, status: 200 | 400 | 404 = 200): Promise<Response> {
    this.waiting++;
    const written = this.writing.run(c.get("address"), async () => {
      await pacer()();
      const view = this.viewOf(c);
      const page = await write(view);
      return c.html(await layout(page, view), status, { "Cache-Control": "no-cache" });
    });
    return written.finally(() => this.waiting--);
  }

  privacy(c: Visit): Promise<Response> {
    return this.show(c, async (view) => privacyPage(this.parts.contact, view));
  }

  async home(c: Visit): Promise<Response> {
    const { directory, inviteLink } = this.parts;
    const typed = c.req.query("q")?.trim() ?? "";
    if ([...typed].length > LIMITS.objectLength) return this.show(c, async (view) => missingPage(undefined, view), 400);
    return this.show(c, async (view) => {
      const found = typed ? await directory.suggest(typed, []) : [];
      const search = typed ? { typed, found: found.filter((each) => this.hasPage(each)) } : undefined;
      const { rare, shared } = await directory.discover(7);
      const days = { rare, shared: shared.filter((each) => this.hasPage(each)) };
      return homePage({ ...days, search, inviteLink: inviteLink?.() }, view);
    });
  }

  async object(c: Visit): Promise<Response> {
    const [typed, ending] = fileOf(c);
    let object: string;
    let level: number;
    try {
      object = readObject(typed, false);
      level = readLevel(c.req.query("level") ?? String(DEFAULT_LEVEL));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return this.show(c, async (view) => missingPage(say(...error.phrase), view), 400);
    }
    if (!this.hasPage({ object })) return this.show(c, async (view) => missingPage(undefined, view), 404);
    if (object !== typed) return c.redirect(this.viewOf(c).base + pathOf(object, level, ending), 301);

    const isListed = await this.parts.directory.isListed(object);
    if (!isListed) c.header("X-Robots-Tag", "noindex");
    const asked = { object, level, isListed, now: this.parts.clock() };
    if (ending === ".png") return (await this.picture(c, asked)).sendTo(c);
    if (ending === ".ics") return (await this.calendar(c, asked)).sendTo(c);
    return this.page(c, asked);
  }

  private async page(c: Visit, asked: Asked): Promise<Response> {
    const { directory } = this.parts;
    const { object, level, isListed, now } = asked;
    const firstDay = dayOf(now - MEETUP_LENGTH);
    // Yesterday's and today's may both be over.
    const lookAhead = async (): Promise<Meetup[]> => nextDays(object, level, firstDay, MEETUPS_SHOWN + 2);
    const isFar = level >= LIMITS.cheap.level;
    const far = isFar && (await this.farMeetups.get(c, `${firstDay} ${level} ${object}`, isListed, lookAhead));
    return this.show(c, async (view) => {
      const meetups = (far || (await lookAhead())).filter(({ at }) => now < at + MEETUP_LENGTH).slice(0, MEETUPS_SHOWN);
      const [company, likelier] = await Promise.all([directory.company(object), directory.likelier(object, [])]);
      const others = { company, likelier: likelier.filter((each) => this.hasPage(each)) };
      return objectPage({ ...asked, ...others, entry: directory.entry(object), meetups, year: yearOf(asked) }, view);
    });
  }

  private picture(c: Visit, asked: Asked): Promise<Download> {
    const language = c.get("language");
    const id = `${dayOf(asked.now)} ${language} ${asked.object}`;
    return this.pictures.get(
      c,
      id,
      asked.isListed,
      async () => new Download(Buffer.from(yearPicture(yearOf(asked), language)), "image/png"),
    );
  }

  private calendar(c: Visit, { object, level, isListed, now }: Asked): Promise<Download> {
    const language = c.get("language");
    const watch: Watch = { ...DEFAULT_OPTIONS, object, level, id: 0, spaceId: "local", channelId: "page" };
    const name = `${titleOf(this.parts.directory.entry(object) ?? watch)} · RANDEVU`;
    return this.calendars.get(c, `${dayOf(now)} ${language} ${level} ${object}`, isListed, async () => {
      const text = calendarFeed([watch], { ...DEFAULT_SETTINGS, language }, dayOf(now) * DAY, name);
      return new Download(text, CALENDAR);
    });
  }

  private hasPage({ object }: { object: string }): boolean {
    return this.parts.directory.hasPage(object);
  }

  private viewOf(c: Visit): View {
    const { origin, pathname } = new URL(this.parts.publicUrl ?? "/", c.req.url);
    return { language: c.get("language"), now: this.parts.clock(), origin, base: pathname.replace(/\/$/, "") };
  }
}

interface Asked {
  object: string;
  level: number;
  isListed: boolean;
  now: Moment;
}

function yearOf({ object, now }: Asked): ObjectYear {
  return objectYear(object, toCivil(dayOf(now)).year, dayOf(now));
}

export function fileOf(c: Visit): [name: string, ending: string] {
  const [, name = "", ending = ""] = /^(.*?)(\.ics|\.png|)$/s.exec(c.req.param("file") ?? "") ?? [];
  return [name, ending];
}
