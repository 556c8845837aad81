const DATE = /^(\d{4})-(\d\d)-(\d\d)$/
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?(z|[+-]\d\d(?::?\d\d)?)?$/i
const URI_TEXT = /^(?:[\w.~:/?#@!$&'()*+,;=[\]-]|%[\da-f]{2})*$/i
const OCTET = /^(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/

function isDate(text: string): boolean {
  const [, year, month, day] = DATE.exec(text)?.map(Number) ?? []
  if (year === undefined) return false
  // The calendar repeats every 400 years, and `Date.UTC` misreads the years below 100.
  const date = new Date(Date.UTC(2000 + (year % 400), month! - 1, day))
  return date.getUTCMonth() === month! - 1 && date.getUTCDate() === day
}

function isDateTime(text: string): boolean {
  const hasZone = !!TIME.exec(text.slice(11))?.[1]
  return isDate(text.slice(0, 10)) && /[t ]/i.test(text.charAt(10)) && hasZone
}

function isUri(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(text) && URI_TEXT.test(text)
}

const FORMATS: Record<string, (text: string) => boolean> = {
  date: isDate,
  'date-time': isDateTime,
  time: (text) => TIME.test(text),
  duration: (text) => /^-?P(?=.)(?:[\d.]+[YMWD])*(?:T(?:[\d.]+[HMS])+)?$/.test(text),
  email: (text) => /^[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)+$/.test(text),
  uuid: (text) => /^(?:urn:uuid:)?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
  uri: isUri,
  url: isUri,
  'uri-reference': (text) => URI_TEXT.test(text),
  hostname: (text) => /^[a-z\d-]+(?:\.[a-z\d-]+)*\.?$/i.test(text),
  ipv4: (text) => text.split('.').length === 4 && text.split('.').every((n) => OCTET.test(n)),
  ipv6: (text) => /^[\da-f:.]+$/i.test(text) && URL.canParse(`http://[${text}]`),
  byte: (text) => /^[a-z\d+/]*={0,2}$/i.test(text) && text.length % 4 === 0,
}

/** A format that is not known here allows any text, as JSON Schema says. */
export function fitsFormat(text: string, format: string): boolean {
  return !Object.hasOwn(FORMATS, format) || FORMATS[format]!(text)
}
