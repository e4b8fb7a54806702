import { othersAt } from "../../src/directory/site.js";
import { UserError } from "../../src/errors/user-error.js";
import { ID } from "../../src/messages/ids.js";
import { headsUpPost } from "../../src/messages/posts/watch-posts.js";
import { type Action, defineAction } from "../../src/request/command.js";
import { watchOfPost } from "../../src/request/watch-here.js";
import { meetupsIn } from "../../src/schedule/meetups.js";
import { postKey } from "../../src/schedule/posts.js";
import { referenceOf } from "../../src/schedule/reference.js";
import { literal, timestamp } from "../../src/wording/markup.js";
import { say } from "../../src/wording/text.js";

/** "I'm in", on a heads-up. Whoever can see the heads-up may press it. */
export const join: Action = defineAction(ID.join, "members", async ({ watchId, at }, context) => {
  const { space, now } = context;
  if (at <= now) throw new UserError("join.begun");
  const watch = await watchOfPost(watchId, context);
  const settings = await space.settings();
  const [meetup] = watch && !settings.paused ? meetupsIn(watch, settings, { from: at, until: at + 1 }) : [];
  if (!watch || !meetup) throw new UserError("join.unplanned");

  const isIn = await space.toggleAttending(watch, at);
  const object = literal(watch.object);
  return {
    update: async () => ({
      ...headsUpPost(watch, meetup, await space.countAttending(watch, at), await othersAt(watch, meetup, context)),
      reference: referenceOf(postKey("heads-up", watch, meetup)),
    }),
    reply: { headline: isIn ? say("join.in", { object, when: timestamp(at, "R") }) : say("join.out", { object }) },
  };
});
