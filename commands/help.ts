import { joined, paragraphs } from "../src/messages/message.js";
import { type Command, defineCommand } from "../src/request/command.js";

export const help: Command = defineCommand({
  name: "help",
  description: "Explain RANDEVU and list the commands",
  audience: "anyone",
  options: {},
  run: async (_, { commands }) => ({
    headline: "**RANDEVU brings the fans of anything together, on the same days and at the same times.**",
    body: paragraphs(
      joined(
        "Every named thing, or object, gets a level for each day: its RDV, worked out from the name and the date alone.",
        "Each level is twice as rare as the one before: RDV0 is daily, RDV3 about weekly, RDV5 about monthly.",
        "The day has times to meet as well. RDVT0 is the main one; RDVT1 and later are for those whom it doesn't suit.",
        "Everybody on earth gets the same results, so strangers in different servers show up together.",
        "Choose an object and a level, and I post when it is time.",
      ),
      "For example, `/watch object:Xonotic level:5` calls this channel to play Xonotic about once a month.",
      joined(...commands.map(({ name, description }) => `\`/${name}\` ${description}`)),
      "RANDEVU is TypicalHog's algorithm.",
    ),
  }),
});
