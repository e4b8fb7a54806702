import { z } from "zod";
import { dayOf } from "../core/day.js";
import { UserError } from "../errors/user-error.js";
import { LIMITS } from "../schedule/limits.js";
import type { Occasion } from "../schedule/posts.js";
import { fitsId, referenceOf } from "../schedule/reference.js";

/** Writes and reads the IDs of one kind of button, menu choice or form. An ID has at most 100 characters. */
export interface Id<Parts> {
  name: string;
  of(parts: Parts): string;
  read(id: string): Parts;
}

const text = z.string();
const whole = z
  .string()
  .regex(/^\d{1,15}$/)
  .transform(Number);
const level = whole.pipe(z.number().max(LIMITS.level.max));
const signed = z
  .string()
  .regex(/^-?\d{1,9}$/)
  .transform(Number);

const minimum = whole.pipe(z.number().min(1).max(LIMITS.minimum.max));
const meetup = { day: whole, rank: whole.pipe(z.number().max(LIMITS.rank.max)), token: text };
export type MeetupParts = z.output<z.ZodObject<typeof meetup>>;

/** Where a pledge is made: on a post, by the person themselves, or kept where it is. One letter leaves room for a name. */
export const VIA = { post: "p", self: "s", kept: "k" } as const;
export type Via = (typeof VIA)[keyof typeof VIA];

/** Buttons stay in Discord for good, so the form of their IDs is as fixed as a command's name. */
export const ID = {
  /** "I'm in" on a heads-up, and on an invitation. */
  join: id("join", { watchId: whole, at: whole }),
  accept: id("accept", { watchId: whole, at: whole }),
  pledge: id("in", { via: z.enum(VIA), minimum, ...meetup }),
  askMinimum: id("if", { via: z.enum(VIA), ...meetup }),
  makeOpen: id("open", meetup),
  withdraw: id("out", meetup),
  withdrawListed: id("drop", { page: whole, ...meetup }),
  plans: id("plans", { page: whole }),
  /** `/join` without typing. A `day` of 0 is any. */
  offerMeetups: id("when", { minimum, day: whole, token: text }),
  askCrowd: id("crowd", { watchId: whole }),
  stop: id("stop", { reference: text }),
  quiet: id("quiet", { what: z.enum(["daily", "all"]) }),
  watchlist: id("watchlist", { page: whole }),
  /** `skip` counts the meetups at the period's very first moment that have been shown already. */
  upcoming: id("upcoming", { from: whole, until: whole, skip: whole }),
  rdv: id("rdv", { day: signed, ranks: whole, token: text }),
  next: id("next", { level, day: signed, token: text }),
  calendar: id("calendar", { year: signed, token: text }),
  discover: id("discover", {}),
  privacy: id("privacy", {}),
  forget: id("forget", {}),

  offerReminder: id("ask", { token: text }),
  reminder: id("dm", { level, token: text }),
  offerFollowing: id("ask-follow", { watchId: whole }),
  following: id("follow-at", { watchId: whole, level }),
  /** No longer written. These two remind without asking how often. */
  remind: id("remind", { token: text }),
  follow: id("follow", { watchId: whole }),

  offerWatch: id("ask-watch", { token: text }),
  watch: id("watch", { level, token: text }),
  move: id("move", { watchId: whole, token: text }),
  /** The moves are kept among the long names. */
  moveAll: id("move-all", { reference: text }),
  pick: id("pick", { watchId: whole }),
  edit: id("edit", { watchId: whole }),
  editCrowd: id("edit-crowd", { watchId: whole }),
  saveEdit: id("save-edit", { watchId: whole, stamp: text.optional() }),
  remove: id("remove", { watchId: whole }),
  /** Watches that are newer than the question are left alone. */
  removeAll: id("remove-all", { lastWatchId: whole, channelId: text }),

  setup: id("setup", {}),
  /** `draft` only makes the ID differ. The forms of 1.1.0 have neither part. */
  saveSetup: id("save-setup", { stamp: text.optional(), draft: text.optional() }),
  /** These two carry what was changed in the form: to open it again, and to save it with a zone that was picked. */
  redraft: id("redraft", { daily: text, share: text, language: text, hours: text, timezone: text }),
  saveDraft: id("draft", { daily: text, share: text, language: text, hours: text, timezone: text }),
};

export function staleButton(): UserError {
  return new UserError("button.stale");
}

/** A meetup within an ID. */
export function partsOf({ object, at, rank }: Occasion): MeetupParts {
  return { day: dayOf(at), rank, token: tokenOf(object) };
}

/** An object within an ID. */
export function tokenOf(object: string): string {
  return fitsId(object) ? `=${object}` : `#${referenceOf(object)}`;
}

export async function readToken(
  token: string,
  longNames: { find(reference: string): Promise<string | undefined> },
): Promise<string> {
  const object = token.startsWith("=") ? token.slice(1) : await longNames.find(token.slice(1));
  if (!object) throw staleButton();
  return object;
}

/** The name and the parts, between colons. In all parts but the last, a look-alike stands in for a colon. */
function id<Shape extends z.ZodRawShape>(name: string, shape: Shape): Id<z.output<z.ZodObject<Shape>>> {
  const schema = z.object(shape);
  const keys = Object.keys(shape);
  const isLast = (index: number): boolean => index === keys.length - 1;
  return {
    name,
    of(parts): string {
      const given = new Map(Object.entries(parts));
      const texts = keys.map((key) => String(given.get(key)));
      return [name, ...texts.map((part, index) => (isLast(index) ? part : part.replaceAll(":", "꞉")))].join(":");
    },
    read(written): z.output<z.ZodObject<Shape>> {
      const texts = written.split(":").slice(1);
      const parts = keys.map((key, index) => [
        key,
        isLast(index) && index < texts.length ? texts.slice(index).join(":") : texts[index]?.replaceAll("꞉", ":"),
      ]);
      const { data } = schema.safeParse(Object.fromEntries(parts));
      if (!data) throw staleButton();
      return data;
    },
  };
}
