/** RFC 3339, and what servers write besides: no seconds, no zone, `+0100`, `[Europe/Paris]`. */
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?(?:Z|([+-]\d\d)(?::?(\d\d))?)?(?:\[[^\]]+\])?$/i

/**
 * `new Date(text)` would take `"1"` and 30 February, and would read a time without a zone as local,
 * which differs between server and browser. Here that is UTC.
 */
export function parseDateTime(text: string): Date | undefined {
  const [, day, time, seconds = '00', fraction = '', zoneHours = '+00', zoneMinutes = '00'] =
    DATE_TIME.exec(text) ?? []
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return undefined
  // A Date has no leap seconds.
  const second = seconds === '60' ? '59' : seconds
  const milliseconds = fraction.padEnd(3, '0').slice(0, 3)
  const date = new Date(`${day}T${time}:${second}.${milliseconds}${zoneHours}:${zoneMinutes}`)
  return Number.isNaN(date.getTime()) ? undefined : date
}
