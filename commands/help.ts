import { ID } from "../src/messages/ids.js";
import { discoverButton } from "../src/messages/replies/discover.js";
import { contactLine, privacyButton, privacyReport } from "../src/messages/replies/privacy.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import { joined, paragraphs, say, sentences } from "../src/wording/text.js";

export const help: Command = defineCommand({
  name: "help",
  description: say("command.help"),
  audience: "anyone",
  options: {},
  run: async (_, { commands, contact }) => ({
    headline: say("help.headline"),
    body: paragraphs(
      say("help.idea"),
      say("help.example"),
      joined(...commands.map(({ name, description }) => sentences(`\`/${name}\``, description))),
      say("privacy.shared.body"),
      sentences(contactLine(contact), say("help.credit")),
    ),
    buttons: [discoverButton(), privacyButton()],
  }),
});

export const showPrivacy: Action = defineAction(ID.privacy, "anyone", async (_, { contact }) => ({
  reply: privacyReport(contact),
}));
