/** What a path continues into: arrays are looked through, and a Date is one value. */
type Inside<T> = T extends readonly (infer Item)[]
  ? Inside<Item>
  : T extends Date
    ? never
    : T extends object
      ? T
      : never
type KeysOf<T> = T extends unknown ? `${keyof T & (string | number)}` : never
type Field<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : never) : never

/** `Path` if it exists in `T`, else the paths that could have been meant. It follows one path, so recursive types cost nothing. */
type Nearest<T, Path extends string, Prefix extends string = ''> = unknown extends T
  ? `${Prefix}${Path}`
  : Path extends KeysOf<Inside<T>>
    ? `${Prefix}${Path}`
    : Path extends `${infer Key}.${infer Rest}`
      ? Key extends KeysOf<Inside<T>>
        ? [Inside<Field<Inside<T>, Key>>] extends [never]
          ? unknown extends Field<Inside<T>, Key>
            ? `${Prefix}${Path}`
            : `${Prefix}${Key}`
          : Nearest<Field<Inside<T>, Key>, Rest, `${Prefix}${Key}.`>
        : `${Prefix}${KeysOf<Inside<T>>}`
      : `${Prefix}${KeysOf<Inside<T>>}`

export type PickPath<T, Path extends string> =
  Path extends Nearest<T, Path> ? Path : Nearest<T, Path>

type Below<Path, Key> = Path extends `${Key & string}.${infer Rest}` ? Rest : never
type Heads<Path> = Path extends `${infer Key}.${string}` ? Key | Path : Path

type PickFields<T, Path> = {
  [Key in keyof T as Key extends Heads<Path> ? Key : never]: Key extends Path
    ? T[Key]
    : PickEach<T[Key], Below<Path, Key>>
}

/** A dictionary has no named keys to keep, so they come from the paths. */
type PickEntries<T, Path> = string extends keyof T
  ? { [Key in Heads<Path> & string]?: T[string & keyof T] }
  : unknown

type PickEach<T, Path> = T extends readonly (infer Item)[]
  ? PickEach<Item, Path>[]
  : T extends Date
    ? T
    : T extends object
      ? PickFields<T, Path> & PickEntries<T, Path>
      : T

export type Picked<T, Path> = [Path] extends [never] ? T : PickEach<T, Path>
