import { AxeBuilder } from "@axe-core/playwright";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CHROMIUM } from "../support/chromium-path.js";
import { DAY, expectedMeetups, firstMeetup, HOUR, localHours, MINUTE, SECOND, seconds } from "../support/oracle.js";
import { servePages, share, startsIn } from "../support/serving.js";
import { FIRST, START, World, XONOTIC } from "../support/world.js";

const PHONE = { width: 320, height: 640 };
const DESKTOP = { width: 1280, height: 800 };

describe.skipIf(!CHROMIUM)("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterAll(() => browser.close());

  /** Fails the test if the page breaks its own policy, throws, or asks another host. */
  async function visitor(options) {
    const world = await World.open();
    await share(world, "Xonotic", 5);
    const { origin, get } = await servePages(world, { inviteLink: () => "https://bot.example/invite" });
    const context = await browser.newContext({ baseURL: origin, locale: "en-GB", timezoneId: "UTC", ...options });
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()));
    page.on("request", (request) => request.url().startsWith(origin) || faults.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    return { world, page, get };
  }

  test.each([
    ["America/Los_Angeles", "en-US", /^Thu, Feb 28, 2030, 4:57\sPM PST$/],
    ["Asia/Kolkata", "de-DE", /^Fr\., 1\. März 2030, 0?6:27 GMT\+5:30$/],
  ])("in %s and %s a meetup is at the visitor's own time", async (timezoneId, locale, time) => {
    const { page } = await visitor({ timezoneId, locale });
    await page.goto("/o/XONOTIC?level=0");
    expect(await page.locator("time").first().textContent()).toMatch(time);
  });

  test("a visitor gets an evening time without typing, and can change the hours", async () => {
    const { page } = await visitor({ timezoneId: "Asia/Tokyo" });
    const firstWithin = (start, end) =>
      firstMeetup({ ...XONOTIC, suits: localHours("Asia/Tokyo", start, end) }, START).at;
    const momentAt = async (index) => Date.parse(await page.locator("time").nth(index).getAttribute("datetime"));
    await page.goto("/o/XONOTIC?level=0");
    await page.getByText("in the evening").first().waitFor();
    expect([await momentAt(0), await momentAt(1)]).toEqual([FIRST, firstWithin("18:00", "23:00")]);
    await page.getByLabel("Hours").fill("1pm-4pm");
    await page.keyboard.press("Enter");
    await page.getByText("in your hours").first().waitFor();
    expect(await momentAt(0)).toBe(firstWithin("13:00", "16:00"));
    await page.goto("/o/XONOTIC?level=0&tz=Europe/Berlin");
    expect(await page.locator("time").first().textContent()).toMatch(/01:57 CET$/);
  });

  test("the countdown runs down to the meetup, and then on to the next", async () => {
    const { world, page } = await visitor({});
    await page.clock.install({ time: FIRST - 2 * HOUR });
    await page.clock.pauseAt(FIRST - HOUR - 2 * MINUTE - 3 * SECOND);
    await page.goto("/o/XONOTIC?level=0&hours=off");
    const countdown = async () => (await page.getByRole("timer").textContent()).trim();
    expect(await countdown()).toBe("0 days 1 hour 2 minutes 3 seconds");
    await page.clock.fastForward(HOUR + SECOND);
    expect(await countdown()).toBe("0 days 0 hours 2 minutes 2 seconds");
    await page.clock.fastForward(3 * MINUTE);
    expect(await countdown()).toBe("It's on now!");
    world.now = FIRST + 2 * HOUR;
    await page.clock.fastForward(2 * HOUR);
    await expect.poll(countdown).toMatch(/seconds?$/);
  });

  test.each([
    ["light", PHONE, "de"],
    ["dark", PHONE, "ru"],
    ["light", DESKTOP, "en"],
    ["dark", DESKTOP, "en"],
  ])("in %s at %j and in %s no page has an axe violation or overflows", async (colorScheme, viewport, locale) => {
    const { page } = await visitor({ colorScheme, viewport, locale });
    for (const path of ["/?q=matrix", "/o/XONOTIC", `/o/${"W".repeat(200)}?level=11`, "/privacy", "/o/!"]) {
      await page.goto(path, { waitUntil: "networkidle" });
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => [path, id, nodes[0].html])).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    }
  });

  test("suggestions come while typing, and the keyboard alone leads to a page and another level", async () => {
    const { page } = await visitor({});
    const tabTo = async (selector) => {
      const focused = page.locator(`${selector}:focus`);
      for (let presses = 0; presses < 40 && (await focused.count()) === 0; presses++) await page.keyboard.press("Tab");
    };
    await page.goto("/");
    await tabTo("input");
    await page.keyboard.type("xonot");
    await page.locator("#results").getByText("Xonotic", { exact: true }).waitFor();
    for (const path of ["/o/XONOTIC", "?level=3&tz=UTC"]) {
      await page.getByText("in the evening").first().waitFor();
      await tabTo(`[href="${path}"]`);
      await page.keyboard.press("Enter");
      await page.waitForURL((url) => url.href.endsWith(path));
    }
    expect(await page.locator("[aria-current=true]").textContent()).toBe("3");
  });

  test("without JavaScript a newcomer finds a rare day this week, and subscribes to it", async () => {
    const { page, get } = await visitor({ javaScriptEnabled: false });
    await page.goto("/");
    const day = page.locator("li:has(time)").first();
    const at = Date.parse(await day.locator("time").getAttribute("datetime"));
    await day.getByRole("link").click();
    const object = await page.locator("code").first().textContent();
    expect(expectedMeetups({ object, level: 5 }, START, START + 7 * DAY).map((meetup) => meetup.at)).toContain(at);
    expect(await page.locator("time").first().textContent()).toMatch(/UTC$/);
    const address = new URL(await page.getByRole("link", { name: "Apple" }).getAttribute("href"));
    expect(startsIn(await (await get(address.pathname)).text())).toContain(seconds(at));
    await page.getByLabel("City or time zone").fill("Lisbon");
    await page.getByRole("button", { name: "Show times" }).click();
    await page.getByText("in your hours").first().waitFor();
    expect(Date.parse(await page.locator("time").first().getAttribute("datetime"))).toBe(at);
  });
});
