import { expect, test } from "vitest";
import { catalog } from "../../commands/index.js";
import { literal } from "../../src/formats/markup.js";
import { readLine } from "../../src/terminal/console-line.js";
import { render } from "../../src/terminal/render.js";

test.each([
  ["/watch No Man's Sky level:5", { object: "No Man's Sky", level: "5" }],
  ["/WATCH object: Half-Life 2: Episode One --ranks=2", { object: "Half-Life 2: Episode One", ranks: "2" }],
  ['rdv "a date:b" --exact --date 10 May 2024', { object: "a date:b", exact: "true", date: "10 May 2024" }],
  ["/watch Doom note:join host:666 lead:5", { object: "Doom", note: "join host:666", lead: "5" }],
  ["/settings hours:18:00-23:30 daily-time:9am", { hours: "18:00-23:30", "daily-time": "9am" }],
])("%s is read", (line, values) => {
  expect(readLine(line, catalog.commands).values).toEqual(values);
});

test.each([
  ["/wacth Doom", /no command `wacth`/],
  ["/watch Doom levl:5", /no option `levl`/],
  ["/watch Doom --levl 5", /no option `levl`/],
  ["/watch Doom level:1 level:2", /given twice/],
  ["/status now", /takes none/],
])("%s is refused", (line, cause) => {
  expect(() => readLine(line, catalog.commands)).toThrow(cause);
});

test("what people typed stays text in the terminal", () => {
  const headline = `**a** ${literal("**b** <t:0:f> \x1b[2J\u202e")} <t:60:R>`;
  expect(render({ headline }, { color: false, columns: 80, now: 0 })).toBe(
    "a **b** <t:0:f> \ufffd[2J\ufffd in 60 seconds",
  );
});
