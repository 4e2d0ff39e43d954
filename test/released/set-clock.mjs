// Preloaded with --import, this starts a process's clock at CLOCK_STARTS_AT, from where it runs on.
const realNow = Date.now;
const shift = Date.parse(process.env.CLOCK_STARTS_AT) - realNow();

Date.now = () => realNow() + shift;
globalThis.Date = Date.prototype.constructor = new Proxy(Date, {
  construct: (target, args, derived) => Reflect.construct(target, args.length > 0 ? args : [Date.now()], derived),
});
