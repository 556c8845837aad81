import type { ComputedRef } from 'vue'
import type { Operation } from '../../core/operation.ts'
import type { OperationTypes } from '../../core/types/operation.ts'
import type { FetchOperation } from '../types/composables.ts'

/** The operations of an API's session that the browser knows. */
export interface SessionOperations {
  signIn?: Operation
  user?: Operation
}

/** `Data` without the fields at these dotted paths. */
export type Without<Data, Paths extends string> = '' extends Paths
  ? null
  : [Paths] extends [never]
    ? Data
    : Data extends unknown[] | Date
      ? Data
      : Data extends object
        ? {
            [Key in keyof Data as Key extends Paths ? never : Key]: Without<
              Data[Key],
              Paths extends `${Key & string}.${infer Rest}` ? Rest : never
            >
          }
        : Data

/** The params and options of an operation's `$fetchX`, and its reply without the tokens. */
export type SignIn<Op extends OperationTypes, TokenPaths extends string> = FetchOperation<
  Omit<Op, 'data'> & { data: Without<Op['data'], TokenPaths> }
>

export interface ApiSession<User = unknown, SignInCall = unknown> {
  /** The reply of `session.user`, after its transformer. */
  user: ComputedRef<User | null>
  isSignedIn: ComputedRef<boolean>
  /** Calls `session.signIn`. A failure rejects with the API's error, and changes nothing. */
  signIn: SignInCall
  signOut: () => Promise<void>
  /** Reads `user` again. */
  refreshUser: () => Promise<void>
}

/** The session of each API, by its name. Generated code adds them. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface ApiSessions {}
