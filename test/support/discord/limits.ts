// Discord's documented limits. Each function returns what a payload does wrong.

const broken = (rules) => Object.keys(rules).filter((rule) => !rules[rule]);
const within = (text, min, max) => (text ?? "").length >= min && (text ?? "").length <= max;

export function messageFaults(
  { content, embeds = [], components = [], allowed_mentions: mentions, nonce },
  files = [],
) {
  const texts = embeds.flatMap(({ title, description, footer, author, fields = [] }) => [
    title,
    description,
    footer?.text,
    author?.name,
    ...fields.flatMap(({ name, value }) => [name, value]),
  ]);
  const buttons = components.flatMap((row) => row.components);
  return broken({
    "not empty": Boolean(content) || embeds.length > 0 || files.length > 0,
    "content of 2,000": within(content, 0, 2000),
    "10 embeds of 6,000": embeds.length <= 10 && texts.join("").length <= 6000,
    "title of 256": embeds.every(({ title }) => within(title, 0, 256)),
    "description of 4,096": embeds.every(({ description }) => within(description, 0, 4096)),
    "footer of 2,048": embeds.every(({ footer }) => within(footer?.text, 0, 2048)),
    "25 fields": embeds.every(
      ({ fields = [] }) =>
        fields.length <= 25 && fields.every((f) => within(f.name, 1, 256) && within(f.value, 1, 1024)),
    ),
    "5 rows of 5": components.length <= 5 && components.every((row) => row.components.length <= 5),
    "label of 80": buttons.every(({ label }) => within(label, 1, 80)),
    "custom_id of 100": buttons.every(({ custom_id }) => within(custom_id, 1, 100)),
    "unique custom_id": new Set(buttons.map(({ custom_id }) => custom_id)).size === buttons.length,
    "nonce of 25": within(String(nonce ?? ""), 0, 25),
    // Discord would take these, and ping whatever the text holds.
    "mentions restricted": mentions?.parse?.length === 0,
    "100 mentions": (mentions?.users ?? []).length <= 100 && (mentions?.roles ?? []).length <= 100,
    "10 files of 10 MiB": files.length <= 10 && files.every(({ bytes }) => bytes.length <= 10 * 2 ** 20),
  });
}

export function choiceFaults(choices) {
  return broken({
    "25 choices": choices.length <= 25,
    "choice name of 100": choices.every(({ name }) => within(name, 1, 100)),
    "choice value of 100": choices.every(({ value }) => within(String(value), 1, 100)),
  });
}

export function commandFaults(commands) {
  const all = commands.flatMap((command) => [command, ...(command.options ?? [])]);
  const textOf = ({ name, description, options = [], choices = [], value }) =>
    [name, description, value, ...options.map(textOf), ...choices.map(textOf)].join("");
  return broken({
    "100 commands": commands.length <= 100,
    "lowercase name of 32": all.every(({ name }) => /^[-_a-z\d]{1,32}$/.test(name)),
    "description of 100": all.every(({ description }) => within(description, 1, 100)),
    "25 options": commands.every(({ options = [] }) => options.length <= 25),
    "required first": commands.every(({ options = [] }) =>
      options.every((o, i) => !o.required || i === 0 || options[i - 1].required),
    ),
    "choices or autocomplete": all.every(({ choices, autocomplete }) => !(choices && autocomplete)),
    "8,000 a command": commands.every((command) => textOf(command).length <= 8000),
  }).concat(all.flatMap(({ choices = [] }) => choiceFaults(choices)));
}

export function eventFaults(event, now) {
  return broken({
    "name of 100": within(event.name, 1, 100),
    "description of 1,000": within(event.description, 0, 1000),
    "location of 100": within(event.entity_metadata?.location, 1, 100),
    "external event": event.entity_type === 3 && event.privacy_level === 2 && !event.channel_id,
    "start ahead": Date.parse(event.scheduled_start_time) > now,
    "end after start": Date.parse(event.scheduled_end_time) > Date.parse(event.scheduled_start_time),
  });
}

/** At most `limit` in any stretch of `ms`, which is the strictest reading of a rate limit. */
export class Window {
  times = [];

  constructor(limit, ms) {
    Object.assign(this, { limit, ms });
  }

  take() {
    const now = performance.now();
    this.times = this.times.filter((time) => now - time < this.ms);
    const allowed = this.times.length < this.limit;
    if (allowed) this.times.push(now);
    return { allowed, remaining: this.limit - this.times.length, resetAfter: (this.times[0] + this.ms - now) / 1000 };
  }
}
