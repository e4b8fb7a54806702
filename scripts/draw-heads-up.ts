// Draws a real heads-up payload as Discord would show it. `npm run picture` needs `chromium` and an emoji font.
import { ButtonStyle, ComponentType } from "discord.js";
import { build } from "esbuild";
import { html, raw } from "hono/html";
import { parseInline } from "marked";
import { chromium } from "playwright-core";
import { MINUTE } from "../src/core/day.js";
import { type PostBody, toPostBody } from "../src/discord/payload.js";
import { worded } from "../src/messages/message.js";
import { headsUpPost } from "../src/messages/posts/watch-posts.js";
import { nextMeetup } from "../src/schedule/meetups.js";
import { referenceOf } from "../src/schedule/reference.js";
import { DEFAULT_SETTINGS } from "../src/schedule/settings.js";
import { DEFAULT_OPTIONS, type Watch } from "../src/schedule/watch.js";
import { CHROMIUM } from "../test/support/chromium-path.js";

const watch: Watch = {
  ...DEFAULT_OPTIONS,
  id: 1,
  spaceId: "server:1",
  channelId: "1",
  object: "XONOTIC",
  level: 5,
  lead: 30,
  roleId: "1",
  note: "Duels first, then capture the flag",
};
const evenings = { ...DEFAULT_SETTINGS, hours: { start: 18 * 60, end: 23 * 60 } };
const meetup = nextMeetup(watch, evenings, Date.UTC(2027, 0, 1));
if (!meetup) throw new Error("The example has no meetup");
const others = { company: { servers: 7, people: 12 }, elsewhere: 9, page: "https://example.org/o/XONOTIC" };
const message = { ...headsUpPost(watch, meetup, 4, others), reference: referenceOf("example") };
const now = meetup.at - watch.lead * MINUTE;

function timeOf(moment: number, style: string): string {
  if (style === "R") return new Intl.RelativeTimeFormat("en").format(Math.round((moment - now) / MINUTE), "minute");
  return new Date(moment).toLocaleString("en", { dateStyle: "full", timeStyle: "short", timeZone: "UTC" });
}

/** Markdown, with Discord's own timestamps and mentions. */
function markup(text = ""): ReturnType<typeof raw> {
  const tagged = text
    .replace(/<t:(\d+):(\w)>/g, (_, seconds, style) => `<discord-time>${timeOf(seconds * 1000, style)}</discord-time>`)
    .replace(/<@&\d+>/g, '<discord-mention type="role" color="#3498db">Players</discord-mention>');
  return raw(parseInline(tagged, { async: false, breaks: true }).replace(/(?<=<\/?)code>/g, "discord-code>"));
}

async function pageOf({ content, embeds, components }: PostBody): Promise<string> {
  const boxes = embeds.map(
    ({ description, color = 0, footer }) => html`
      <discord-embed slot="embeds" color="#${color.toString(16).padStart(6, "0")}">
        <discord-embed-description slot="description">${markup(description)}</discord-embed-description>
        <discord-embed-footer slot="footer">${footer?.text}</discord-embed-footer>
      </discord-embed>`,
  );
  const rows = components.map((row) => {
    const buttons = row.components.map((button) => {
      if (button.type !== ComponentType.Button || !("label" in button)) throw new Error("Only buttons are drawn");
      const kind =
        "url" in button ? html`url="${button.url}"` : html`type="${ButtonStyle[button.style].toLowerCase()}"`;
      return html`<discord-button ${kind}>${button.label}</discord-button>`;
    });
    return html`<discord-action-row>${buttons}</discord-action-row>`;
  });
  const avatar = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40"><path d="M0 0h40v40H0" fill="#5865f2"/>
    <path d="M20 9a11 11 0 1 0 .01 0M20 14v6l4 3" fill="none" stroke="#fff" stroke-width="2.5" stroke-linecap="round"/></svg>`;
  const time = new Date(now).toLocaleTimeString("en", { timeStyle: "short", timeZone: "UTC" });
  return html`<!doctype html>
    <discord-messages style="width: 640px; padding: 1px 0 8px; border: 0">
      <discord-message bot author="RANDEVU" timestamp="Today at ${time}" avatar="data:image/svg+xml,${encodeURIComponent(avatar)}">
        ${markup(content)} ${boxes}
        <discord-attachments slot="components">${rows}</discord-attachments>
      </discord-message>
    </discord-messages>`.toString();
}

const { outputFiles } = await build({
  entryPoints: ["@skyra/discord-components-core"],
  bundle: true,
  write: false,
  target: "es2022",
});
// No name resolves, so neither the page nor the browser itself can ask another host.
const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--host-resolver-rules=MAP * ~NOTFOUND"] });
try {
  const page = await browser.newPage({ deviceScaleFactor: 2, offline: true });
  await page.setContent(await pageOf(toPostBody(worded(message, "en"))));
  for (const { text } of outputFiles) await page.addScriptTag({ content: text });
  await page.locator("discord-messages").screenshot({ path: "docs/heads-up.png" });
} finally {
  await browser.close();
}
