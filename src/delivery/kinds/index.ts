import type { PostKind } from "../../schedule/posts.js";
import { daily, greeting, summary } from "./channel-kinds.js";
import type { Kind } from "./kind.js";
import { call, invitation, news, stillWaiting } from "./pledge-kinds.js";
import { headsUp, meetup, thread } from "./watch-kinds.js";

export const KINDS: Record<PostKind, Kind> = {
  meetup,
  "heads-up": headsUp,
  thread,
  daily,
  summary,
  greeting,
  call,
  "is-on": news(true),
  "fell-through": news(false),
  "still-waiting": stillWaiting,
  invitation,
};
