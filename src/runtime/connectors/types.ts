import type { ComputedRef, Ref } from 'vue'
import type * as z from 'zod'
import type { ApiCallbacks, ApiContext } from '../app/types/callbacks.ts'
import type { PaginationOptions, RequestOptions } from '../app/types/options.ts'
import type { ItemsOf, PageParams, Pagination } from '../app/types/pagination.ts'
import type { ReactiveParams } from '../app/types/params.ts'
import type { ApiError, ErrorOf } from '../core/types/errors.ts'
import type { Demands, Empty, Group, OperationTypes } from '../core/types/operation.ts'

export type FieldType =
  | 'string'
  | 'number'
  | 'boolean'
  | 'enum'
  | 'date'
  | 'datetime'
  | 'email'
  | 'url'
  | 'password'
  | 'file'
  | 'array'
  | 'object'

export interface Column<Key = string> {
  key: Key
  label: string
  type: FieldType
}

export interface Field<Key = string> extends Column<Key> {
  required: boolean
  /** With the `int64` option, a `string` that holds the digits of an integer. */
  format?: 'int64'
  /** The choices of an enum, or of a list of them. */
  options?: { value: unknown; label: string }[]
  description?: string
  default?: unknown
  /** The least that a number may be. */
  min?: number
  max?: number
  minLength?: number
  maxLength?: number
  pattern?: string
  nullable?: true
  /** It is a list. */
  multiple?: true
  /** Those of an object, with dotted keys. For a list of objects, keys start at an item. */
  fields?: Field[]
}

/** The keys that index an item. Those of a wrapped one are dotted paths. */
type KeyOf<Item, Wrapper = never, Key = keyof NonNullable<Item> & string> = [Wrapper] extends [
  never,
]
  ? [Key] extends [never]
    ? string
    : Key
  : string

/** What a form tells a visitor. `limit` is the bound that the value breaks. */
export interface FormMessages {
  required: string
  /** For an update that empties a field which the API cannot empty. */
  empty: string
  invalid: string
  number: string
  integer: string
  email: string
  url: string
  date: string
  pattern: string
  choice: string
  file: string
  unique: string
  minLength: (limit: number) => string
  maxLength: (limit: number) => string
  min: (limit: number) => string
  max: (limit: number) => string
  above: (limit: number) => string
  below: (limit: number) => string
  multipleOf: (step: number) => string
  minItems: (limit: number) => string
  maxItems: (limit: number) => string
}

/** Any of them, each also as a plain sentence. */
export type MessagesOption = { [Name in keyof FormMessages]?: FormMessages[Name] | string }

/** Messages by dotted path. What concerns no single field is under the empty key. */
export type FieldErrors = Record<string, string[]>

export type ConnectorOperation = 'get' | 'create' | 'update' | 'delete'

/**
 * Callbacks that run last, and that no global rule suppresses. Each returns a function that removes
 * it.
 */
export interface Hooks<Data, Failure> {
  onSuccess: (callback: (data: Data, context: ApiContext) => unknown) => () => void
  onError: (callback: (error: Failure, context: ApiContext) => unknown) => () => void
}

interface Progress<Failure> {
  loading: Readonly<Ref<boolean>>
  error: Ref<Failure | undefined>
}

interface Dialog<Open> {
  isOpen: Ref<boolean>
  open: Open
  close: () => void
}

export interface ListPart<Row, Failure>
  extends
    Progress<Failure>,
    Hooks<Row[], Failure>,
    Pick<Pagination, 'goToPage' | 'nextPage' | 'prevPage' | 'setPerPage'> {
  items: ComputedRef<Row[]>
  columns: Ref<Column<KeyOf<Row>>[]>
  /** Follows ids, so it holds the newest copy of each row. */
  selected: Ref<Row[]>
  pagination: ComputedRef<Pagination | null>
  load: () => Promise<void>
  isSelected: (row: Row) => boolean
  select: (row: Row) => void
  deselect: (row: Row) => void
  toggleSelect: (row: Row) => void
  clearSelection: () => void
}

export interface ItemPart<Data, Id, Failure, Wrapper = never>
  extends Progress<Failure>, Hooks<Data, Failure> {
  data: Ref<Data | null>
  fields: Ref<Field<KeyOf<Data, Wrapper>>[]>
  load: (id: Id) => Promise<Data | undefined>
  clear: () => void
}

/** A body that is still being typed. */
type Draft<Body> = Body extends Blob | Date | readonly unknown[]
  ? Body
  : Body extends object
    ? { [Key in keyof Body]?: Draft<Body[Key]> }
    : Body

/** A wrapper, as in `{ article: { ... } }`, is there from the start. */
type Model<Body, Wrapper> = [Wrapper] extends [never]
  ? Draft<Body>
  : { [Key in keyof Body & Wrapper]-?: Draft<NonNullable<Body[Key]>> }

export interface FormPart<Body, Result, Failure, Wrapper = never>
  extends Progress<Failure>, Hooks<Result, Failure> {
  model: Ref<Model<Body, Wrapper>>
  fields: Ref<Field<KeyOf<Body, Wrapper>>[]>
  errors: Ref<FieldErrors>
  isValid: ComputedRef<boolean>
  hasErrors: ComputedRef<boolean>
  /** Whether a submit was tried since the last reset. */
  submitted: Ref<boolean>
  reset: () => void
  setValues: (values: Draft<Body>) => void
  /** Takes a dotted path, and clears that field's errors. */
  setField: <Key extends (keyof Body & string) | (string & Empty)>(
    path: Key,
    value: Key extends keyof Body ? Draft<Body[Key]> | undefined : unknown,
  ) => void
}

export interface CreatePart<Body, Result, Failure, Wrapper = never> extends FormPart<
  Body,
  Result,
  Failure,
  Wrapper
> {
  /** Validates and sends `data`, or the model. Resolves to `undefined` on failure. */
  execute: (data?: Draft<Body> | Event) => Promise<Result | undefined>
  ui: Dialog<() => void>
}

export interface UpdatePart<Body, Result, Row, Id, Failure, Wrapper = never> extends FormPart<
  Body,
  Result,
  Failure,
  Wrapper
> {
  targetId: Ref<Id | null>
  /** Fetches an item into the model, by its id or its row. */
  load: (id: Id | Row) => Promise<unknown>
  /**
   * Validates and sends `data`, or the model, for `id`, or `targetId`. Resolves to `undefined` on
   * failure.
   */
  execute: (id?: Id | Event | null, data?: Draft<Body>) => Promise<Result | undefined>
  ui: Dialog<(row?: Row | Event) => void>
}

export interface DeletePart<Row, Id, Result, Failure>
  extends Progress<Failure>, Hooks<Row, Failure> {
  staged: Ref<Row | null>
  hasStaged: ComputedRef<boolean>
  stage: (item: Row) => void
  cancel: () => void
  /** Deletes `item`, or the staged one. Resolves to `undefined` on failure. */
  execute: (item?: Row | Id | Event) => Promise<Result | undefined>
  ui: Dialog<(item: Row) => void>
}

type DefaultBody<Op> = Op extends { bodies: infer Bodies; contentType: infer Type }
  ? Bodies[Type & keyof Bodies]
  : Empty
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never
type ObjectShape<Body> = {
  [Key in keyof Body]-?: Empty extends Pick<Body, Key>
    ? z.ZodOptional<z.ZodType<Body[Key], Body[Key]>>
    : z.ZodType<Body[Key], Body[Key]>
}

/** The Zod schema of a type. */
export type SchemaOf<Body> = [Body] extends [Blob | Date | readonly unknown[]]
  ? z.ZodType<Body, Body>
  : [Body, IsUnion<Body>] extends [object, false]
    ? z.ZodObject<Extract<ObjectShape<Body>, z.ZodRawShape>>
    : z.ZodType<Body, Body>

/**
 * The Zod schema of an operation's body: a `ZodObject` where the body is an object, so that it can
 * be extended.
 */
export type BodySchema<Op> = SchemaOf<DefaultBody<Op>>

type SchemaOption<Generated> = z.ZodType | ((generated: Generated) => z.ZodType)

type Callbacks = ApiCallbacks<unknown, ApiError, { operation: ConnectorOperation }>

/**
 * TypeScript does not look at what a `void` callback returns. If it did, `() => getAll.load()`
 * would make the type of `getAll` depend on itself.
 */
type Notification<Stage extends keyof Callbacks> = (
  ...args: Parameters<NonNullable<Callbacks[Stage]>>
) => void

export interface ConnectorOptions<Create = never, Update = never>
  extends
    Pick<RequestOptions, 'baseURL' | 'skipGlobalCallbacks' | `on${'Up' | 'Down'}loadProgress`>,
    PaginationOptions,
    Pick<Callbacks, 'onRequest'> {
  onSuccess?: Notification<'onSuccess'>
  onError?: Notification<'onError'>
  onFinish?: Notification<'onFinish'>
  /** Labels of columns and fields, by key. */
  columnLabels?: Record<string, string>
  columnLabel?: (key: string) => string | undefined
  /** A schema in place of the generated one, or a function of it. */
  createSchema?: SchemaOption<Create>
  updateSchema?: SchemaOption<Update>
  /** Replaces what a form says of invalid input. */
  messages?: MessagesOption
  /** Reads a refusal whose shape is not known. `undefined` leaves it to the usual shapes. */
  parseErrors?: (error: ApiError) => FieldErrors | undefined
  /** Closes a part's dialog after a success. Defaults to `true`. */
  autoClose?: boolean
  /** Resets a form after a success. */
  autoReset?: boolean
  /** Reloads the list after a successful write. */
  autoReload?: boolean
  /** `update` and `del` change the rows at once, and change them back if the API refuses. */
  optimistic?: boolean
}

export type AnyConnectorOptions = ConnectorOptions

type Part<Resource, Name extends string> =
  Resource extends Record<Name, infer Op extends OperationTypes> ? Op : never
type When<Op, Then> = [Op] extends [never] ? unknown : Then
type Unwrapped<Reply, Key> = Reply extends object
  ? Key extends keyof Reply
    ? Exclude<Reply[Key], undefined>
    : Reply
  : Reply
type Data<Resource, Name extends string> = Resource extends { envelope: infer Key }
  ? Unwrapped<Part<Resource, Name>['data'], Key>
  : Part<Resource, Name>['data']
type Failure<Resource, Name extends string> = ErrorOf<Part<Resource, Name>>
type Wrapper<Resource, Name extends string> =
  Resource extends Record<`${Name}Wrapper`, infer Key> ? Key : never
type IdParam<Resource> = Resource extends { idParam: infer Name } ? Name : never

type RowOf<Resource> = [Part<Resource, 'getAll'>] extends [never]
  ? [Part<Resource, 'get'>] extends [never]
    ? Record<string, unknown>
    : NonNullable<Data<Resource, 'get'>>
  : ItemsOf<
      Part<Resource, 'getAll'>['data'],
      Resource extends { dataKey: infer Key } ? { meta: { fields: { dataKey: Key } } } : unknown,
      Part<Resource, 'getAll'>
    >[number]

/** A document may give an id one type in its rows and another in its paths. */
type RowId<Resource, Row = RowOf<Resource>> = Resource extends {
  idKey: infer Key extends keyof Row
}
  ? Extract<Row[Key], string | number>
  : never

type IdOf<Resource, Name extends string, Path = Group<Part<Resource, Name>, 'path'>> = [
  IdParam<Resource> & keyof Path,
] extends [never]
  ? string | number
  : Path[IdParam<Resource> & keyof Path] | RowId<Resource>

/** Where the body is a JSON Patch the form holds the row, and `execute` takes steps as well. */
type Edited<Resource> = Resource extends { updateSends: 'patch' }
  ? Partial<RowOf<Resource>>
  : DefaultBody<Part<Resource, 'update'>>
type Patching<Resource> = Resource extends { updateSends: 'patch' }
  ? {
      execute: (
        id: IdOf<Resource, 'update'> | null | undefined,
        steps: DefaultBody<Part<Resource, 'update'>>,
      ) => Promise<Data<Resource, 'update'> | undefined>
    }
  : unknown

/** What `PetsConnector` is. */
export type ConnectorParts<Resource> = When<
  Part<Resource, 'getAll'>,
  { getAll: ListPart<RowOf<Resource>, Failure<Resource, 'getAll'>> }
> &
  When<
    Part<Resource, 'get'>,
    {
      get: ItemPart<
        Data<Resource, 'get'>,
        IdOf<Resource, 'get'>,
        Failure<Resource, 'get'>,
        Wrapper<Resource, 'get'>
      >
    }
  > &
  When<
    Part<Resource, 'create'>,
    {
      create: CreatePart<
        DefaultBody<Part<Resource, 'create'>>,
        Data<Resource, 'create'>,
        Failure<Resource, 'create'>,
        Wrapper<Resource, 'create'>
      >
    }
  > &
  When<
    Part<Resource, 'update'>,
    {
      update: UpdatePart<
        Edited<Resource>,
        Data<Resource, 'update'>,
        RowOf<Resource>,
        IdOf<Resource, 'update'>,
        Failure<Resource, 'update'>,
        Wrapper<Resource, 'update'>
      > &
        Patching<Resource>
    }
  > &
  When<
    Part<Resource, 'delete'>,
    {
      del: DeletePart<
        RowOf<Resource>,
        IdOf<Resource, 'delete'>,
        Data<Resource, 'delete'>,
        Failure<Resource, 'delete'>
      >
    }
  >

/** Awaiting it waits for the list. */
export type Connector<Resource> = ConnectorParts<Resource> & PromiseLike<ConnectorParts<Resource>>

type ItemPath<Resource> = Group<
  Part<Resource, 'get'> | Part<Resource, 'update'> | Part<Resource, 'delete'>,
  'path'
>

/** The operation whose params a connector takes: the list, else the path values above the item. */
type Scoping<Resource> = [Part<Resource, 'getAll'>] extends [never]
  ? {
      path: [Part<Resource, 'create'>] extends [never]
        ? Omit<ItemPath<Resource>, IdParam<Resource> & string>
        : Group<Part<Resource, 'create'>, 'path'>
      /** The parts take what they require of it. */
      query: Record<string, unknown>
    }
  : Part<Resource, 'getAll'>

type OptionsOf<Resource> = ConnectorOptions<
  BodySchema<Part<Resource, 'create'>>,
  SchemaOf<Edited<Resource>>
>
type ParamsOf<Resource> = ReactiveParams<
  Scoping<Resource>,
  never,
  never,
  PageParams<unknown, Scoping<Resource>>
>

/** The type of `usePetsConnector`. Options may come first when no params are needed. */
export type UseConnector<Resource> =
  unknown extends Demands<Scoping<Resource>, PageParams<unknown, Scoping<Resource>>>
    ? {
        (options: OptionsOf<Resource>): Connector<Resource>
        (params?: ParamsOf<Resource>, options?: OptionsOf<Resource>): Connector<Resource>
      }
    : (params: ParamsOf<Resource>, options?: OptionsOf<Resource>) => Connector<Resource>
