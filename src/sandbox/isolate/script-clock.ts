/** Makes every built-in that reads the time ask `now`. Call it before the built-ins are frozen. */
export function installClock(now: () => number): void {
  const RealDate = Date;
  RealDate.now = now;
  globalThis.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    construct: (_, values, subclass) =>
      Reflect.construct(RealDate, values.length > 0 ? values : [now()], subclass) as Date,
    apply: () => new RealDate(now()).toString(),
  });

  const formats = Intl.DateTimeFormat.prototype;
  const { format, formatToParts } = Object.getOwnPropertyDescriptors(formats) as Record<
    string,
    PropertyDescriptor
  >;
  Object.defineProperty(formats, 'format', {
    get(this: Intl.DateTimeFormat) {
      const bound = format?.get?.call(this) as (date: unknown) => string;
      return (date: unknown = now()) => bound(date);
    },
  });
  formats.formatToParts = function (this: Intl.DateTimeFormat, date: unknown = now()) {
    return Reflect.apply(formatToParts?.value as () => Intl.DateTimeFormatPart[], this, [
      date,
    ]) as Intl.DateTimeFormatPart[];
  };
}
