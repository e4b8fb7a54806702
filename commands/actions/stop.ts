import { ID } from "../../src/messages/ids.js";
import { type Action, defineAction } from "../../src/request/command.js";
import { referenceOf } from "../../src/schedule/reference.js";
import { literal } from "../../src/wording/markup.js";
import { say } from "../../src/wording/text.js";

/** These are on DMs. Wherever they are pressed, they act on the presser's own space and no other. */
export const stopActions: Action[] = [
  defineAction(ID.stop, "anyone", async ({ reference }, { own }) => {
    const watch = (await own.watches()).find(({ object }) => referenceOf(object) === reference);
    if (!watch) return { reply: { headline: say("stop.already") } };
    await own.remove([watch]);
    return { reply: { headline: say("stop.done", { object: literal(watch.object) }) } };
  }),
  defineAction(ID.quiet, "anyone", async ({ what }, { own }) => {
    await own.changeSettings(what === "daily" ? { daily: false } : { paused: true });
    return { reply: { headline: say(`quiet.${what}`) } };
  }),
];
