import { imageUrl, namesImage } from './images.ts'
import type { Source, Spot } from './spot.ts'

type Write = (source: Source, spot: Spot) => string

const FUTURE = /expir|due|deadline|until|valid_to|(?:^|_)(?:ends?|next)(?:_|$)/
const PERSON = /user|person|people|customer|author|member|employee|contact|profile|owner|account/
const COMPANY = /company|organi[sz]ation|supplier|vendor|brand|store|shop|tenant|team/

export function dateFor({ faker, now }: Source, { name }: Spot): Date {
  if (/birth|^dob$/.test(name)) return faker.date.birthdate({ refDate: now })
  // `now` is the start of the day, and what expires must not have done so by the evening.
  const tomorrow = new Date(now.getTime() + 86_400_000)
  if (FUTURE.test(name)) return faker.date.soon({ days: 30, refDate: tomorrow })
  const isCreation = /creat/.test(name)
  const latest = isCreation ? new Date(now.getTime() - 7 * 86_400_000) : now
  return faker.date.recent({ days: isCreation ? 23 : 7, refDate: latest })
}

const dateTime: Write = (source, spot) => dateFor(source, spot).toISOString()
const date: Write = (source, spot) => dateTime(source, spot).slice(0, 10)
const uuid: Write = ({ faker }) => faker.string.uuid()
const email: Write = ({ faker }) => faker.internet.exampleEmail().toLowerCase()
const slug: Write = ({ faker }) =>
  `${faker.word.adjective()}-${faker.word.noun()}`.toLowerCase().replace(/[^a-z]+/g, '-')
// Only reserved domains, so that following a link never reaches a stranger.
const host: Write = (source, spot) => `${slug(source, spot)}.example.com`
const url: Write = (source, spot) =>
  namesImage(spot.name, spot.owner)
    ? imageUrl(source.faker)
    : `https://example.com/${slug(source, spot)}`
const price: Write = ({ faker }) => faker.commerce.price({ max: 500 })

const nameOf: Write = ({ faker }, { name, owner }) => {
  const subject = /^(?:display_)?name$/.test(name) ? owner : name
  if (/(?:^|_)(?:pet|dog|cat|animal)s?(?:_|$)/.test(subject)) return faker.animal.petName()
  if (/categor|tag|label|group|topic/.test(subject)) return faker.commerce.department()
  if (COMPANY.test(subject)) return faker.company.name()
  if (PERSON.test(subject)) return faker.person.fullName()
  return faker.commerce.productName()
}

const BY_FORMAT: Record<string, Write> = {
  'date-time': dateTime,
  date,
  time: (source, spot) => `${dateTime(source, spot).slice(11, 19)}Z`,
  duration: ({ faker }) => `PT${faker.number.int({ min: 1, max: 59 })}M`,
  email,
  'idn-email': email,
  uuid,
  uuid4: uuid,
  guid: uuid,
  uri: url,
  url,
  iri: url,
  'uri-reference': url,
  'iri-reference': url,
  'uri-template': url,
  hostname: host,
  'idn-hostname': host,
  ipv4: ({ faker }) => `192.0.2.${faker.number.int({ min: 1, max: 254 })}`,
  ipv6: ({ faker }) => `2001:db8::${faker.number.hex(0xffff)}`,
  byte: ({ faker }) => btoa(faker.string.alphanumeric(12)),
  password: ({ faker }) => faker.internet.password(),
  'json-pointer': (source, spot) => `/${slug(source, spot)}`,
  'relative-json-pointer': () => '0',
  regex: () => '^[a-z]+$',
  decimal: price,
  int32: ({ faker }) => faker.string.numeric({ length: 4, allowLeadingZeros: false }),
  int64: ({ faker }) => faker.string.numeric({ length: 9, allowLeadingZeros: false }),
}

/** A name's last words decide, so `author_email` is an email. The first entry that fits wins. */
const BY_NAME = Object.entries<Write>({
  'e_?mail(?:_address)?': email,
  'url|uri|href|link|website|homepage': url,
  'at|timestamp|time|created|updated|modified|expires': dateTime,
  'date|birthday|dob': date,
  'uuid|guid|uid|id': uuid,
  'first_?name|given_name': ({ faker }) => faker.person.firstName(),
  'last_?name|family_name|surname': ({ faker }) => faker.person.lastName(),
  'user_?name|login|handle|nickname': ({ faker }) => faker.internet.username().toLowerCase(),
  'full_name|author|owner|customer|user|assignee': ({ faker }) => faker.person.fullName(),
  'file_?name|file': ({ faker }) => faker.system.commonFileName(),
  'host_?name|host|domain': host,
  'ip|ip_address': BY_FORMAT.ipv4!,
  'name|pet|company|organization|brand|category|tag|label|product|good': nameOf,
  'job_title|job|position': ({ faker }) => faker.person.jobTitle(),
  'title|subject|headline': ({ faker }) => faker.company.catchPhrase(),
  'bio|biography': ({ faker }) => faker.person.bio(),
  'description|summary|about|note|comment|message|detail|reason': ({ faker }) =>
    faker.lorem.sentence(),
  'body|content|text': ({ faker }) => faker.lorem.paragraph(),
  'slug|key|path': slug,
  'phone(?:_number)?|mobile|tel': ({ faker }) => faker.phone.number({ style: 'international' }),
  'address|street|line_?1': ({ faker }) => faker.location.streetAddress(),
  'city|town|location': ({ faker }) => faker.location.city(),
  country_code: ({ faker }) => faker.location.countryCode(),
  country: ({ faker }) => faker.location.country(),
  'zip(?:_?code)?|post(?:al)?_?code': ({ faker }) => faker.location.zipCode(),
  'time_?zone': ({ faker }) => faker.location.timeZone(),
  'currency(?:_code)?': ({ faker }) => faker.finance.currencyCode(),
  'locale|language|lang': ({ faker }) => faker.helpers.arrayElement(['en', 'de', 'fr', 'es']),
  'price|amount|cost|balance': price,
  'colou?r': ({ faker }) => faker.color.rgb(),
  version: ({ faker }) => faker.system.semver(),
  'token|secret|password|signature': ({ faker }) => faker.string.alphanumeric(32),
  'sha|hash|checksum|etag': ({ faker }) => faker.git.commitSha(),
  'code|sku': ({ faker }) => faker.string.alphanumeric({ length: 8, casing: 'upper' }),
  'mime_?type|content_type|media_type': ({ faker }) => faker.system.mimeType(),
  'action|verb': ({ faker }) => faker.word.verb(),
}).map(([words, write]) => ({ pattern: new RegExp(`(?:^|_)(?:${words})s?$`), write }))

/** A text that suits a format, or else a name, where either is known. */
export function suitedText(source: Source, spot: Spot, format = ''): string | undefined {
  if (Object.hasOwn(BY_FORMAT, format)) return BY_FORMAT[format]!(source, spot)
  if (namesImage(spot.name, spot.owner)) return imageUrl(source.faker)
  return BY_NAME.find(({ pattern }) => pattern.test(spot.name))?.write(source, spot)
}
