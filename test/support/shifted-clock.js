// Preloaded into the built program, so that a test can set the process's clock. Timers keep to real time.
const RealDate = Date;
let offset = Number(process.env.CLOCK_OFFSET ?? 0);

globalThis.Date = new Proxy(RealDate, {
  construct: (_, args, newTarget) =>
    Reflect.construct(RealDate, args.length > 0 ? args : [RealDate.now() + offset], newTarget),
  get: (_, name) => (name === "now" ? () => RealDate.now() + offset : RealDate[name]),
});

process.on("message", (message) => {
  offset = message.offset;
  process.send("set");
});
process.channel?.unref();
