/** What generated declarations say about one operation. Groups that it lacks are left out. */
export interface OperationTypes {
  /** Its method is not GET, HEAD or QUERY. */
  write?: true
  path?: object
  query?: object
  headers?: object
  cookies?: object
  /** The body's type by media type. */
  bodies?: object
  /** The media type that is sent unless the caller selects another. */
  contentType?: string
  bodyRequired?: true
  /** A success's data, unless the caller sets `accept`. */
  data: unknown
  /** A success's data by media type. */
  media?: object
  /** Data by status, range (`4XX`) or `default`. */
  responses: object
  /** Whether a date-time in its data is a Date. */
  dates?: true
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the neutral part of an intersection
export type Empty = {}

export type BinaryBody = Blob | ArrayBuffer | ArrayBufferView | ReadableStream

export type Group<Op, Name extends string> = Op extends Record<Name, infer Values> ? Values : Empty

/** `image/*` stands for every image type. */
type Expand<Media> = Media extends '*/*'
  ? `${string}/${string}`
  : Media extends `${infer Type}/*`
    ? `${Type}/${string}`
    : Media
type Wildcards<Media> = Media extends `${infer Type}/${string}` ? `${Type}/*` : never
type Essence<Media> = Media extends `${infer Type};${string}` ? Type : Media
type Spellings<Media> = Expand<Media> | Essence<Media> | `${Essence<Media> & string};${string}`

type Matching<ByMedia, Wanted> = {
  [Media in keyof ByMedia]: Wanted extends unknown
    ? Essence<Media> extends Expand<Essence<Wanted>>
      ? ByMedia[Media]
      : Wanted extends Expand<Media>
        ? ByMedia[Media]
        : never
    : never
}[keyof ByMedia]

export type ContentTypeOf<Op> = Spellings<keyof Group<Op, 'bodies'>> & string
export type AcceptOf<Op> = Op extends { media: infer Media }
  ? (Spellings<keyof Media> | Wildcards<keyof Media> | '*/*') & string
  : string

type PassThrough<Media> = Media extends `multipart/${string}`
  ? FormData
  : Media extends `application/x-www-form-urlencoded${string}`
    ? URLSearchParams
    : Media extends `text/${string}` | `${string}xml`
      ? Blob | ReadableStream
      : never

/**
 * The body for a media type; `never` selects the default. FormData and URLSearchParams select their
 * own.
 */
export type BodyOf<Op, Media = never> = Op extends {
  bodies: infer Bodies
  contentType: infer Default
}
  ? [Media] extends [never]
    ? | Bodies[Default & keyof Bodies]
      | PassThrough<Default | Extract<keyof Bodies, `multipart/${string}` | `${string}urlencoded`>>
    : Matching<Bodies, Media> | PassThrough<Media>
  : never

export type DataOf<Op extends OperationTypes, Accept = never> = [Accept] extends [never]
  ? Op['data']
  : Op extends { media: infer Media }
    ? Matching<Media, Accept> | Extract<Op['data'], null>
    : Op['data']

export interface Negotiation<ContentType, Accept> {
  'content-type'?: ContentType
  'Content-Type'?: ContentType
  accept?: Accept
  Accept?: Accept
}

export type HeaderValue = string | number | boolean | null | undefined
export type AnyHeaders = Record<string, HeaderValue | object>

/**
 * Headers typed by an interface, which fits no `Record` since it has no index signature. The two
 * properties keep out a function and a promise.
 */
export type HeaderObject = object & { call?: never; then?: never }

/** Lets each optional value be `null` as well, which is left out like `undefined`. */
type NullIfOptional<Values> = {
  [Key in keyof Values]: Empty extends Pick<Values, Key> ? Values[Key] | null : Values[Key]
}

/** An operation whose optional query values may be `null`. */
export type WithNullableQuery<Op> = {
  [Key in keyof Op]: Key extends 'query' ? NullIfOptional<Op[Key]> : Op[Key]
}

type GroupName = 'path' | 'query' | 'headers' | 'cookies' | 'body'
type Ambiguous<Op> = (keyof Group<Op, 'path'> & keyof Group<Op, 'query'>) | GroupName

/** The path and query values that may stand outside their group. */
export type Flat<Op> = Partial<Omit<Group<Op, 'path'> & Group<Op, 'query'>, Ambiguous<Op>>>

export type RequiredKeys<Values> = {
  [Key in keyof Values]-?: Empty extends Pick<Values, Key> ? never : Key
}[keyof Values]

/** Demands a group's required values, in the group or flat. Their types are checked elsewhere. */
type Demand<Op, Name extends string, Keys> = [Keys] extends [never]
  ? unknown
  : | Record<Name, Empty>
    | ([Keys & Ambiguous<Op>] extends [never] ? Record<Keys & PropertyKey, Empty | null> : never)

/** What a call must have. `Waived` names values that something else supplies. */
export type Demands<Op, Waived = never> = Demand<Op, 'path', keyof Group<Op, 'path'>> &
  Demand<Op, 'query', Exclude<RequiredKeys<Group<Op, 'query'>>, Waived>> &
  ([Exclude<RequiredKeys<Group<Op, 'headers'>>, Waived>] extends [never]
    ? unknown
    : { headers: Empty }) &
  (Op extends { bodyRequired: true }
    ? 'body' extends Waived
      ? unknown
      : { body: Empty | null }
    : unknown)

/**
 * An operation's params: `{ path, query, headers, body }`, with path and query values also flat.
 */
export type Params<Op, ContentType = never, Accept = never, OtherHeaders = AnyHeaders> = Flat<Op> &
  Demands<Op> & {
    [Name in keyof Op & ('path' | 'query' | 'cookies')]?: Op[Name]
  } & {
    headers?: Group<Op, 'headers'> & Negotiation<ContentType, Accept> & OtherHeaders
    body?: BodyOf<Op, ContentType>
  }
