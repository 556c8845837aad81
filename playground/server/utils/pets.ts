import type { H3Event } from 'h3'
import type { Pet, PetWritable } from '#openapi/sdk'
import { PetSchema } from '#openapi/zod'

const NAMES =
  'Biscuit Miso Clover Mango Pebble Waffles Nori Thistle Kiwi Moss Pretzel Tofu Maple Zigzag Olive Bagel Smudge Hazel Pixel Fern Nugget Domino Toffee Echo Acorn Ziggy'.split(
    ' ',
  )
const SPECIES = ['dog', 'cat', 'rabbit', 'parrot', 'turtle'] as const
const STATUSES = ['available', 'available', 'pending', 'adopted'] as const
const HABITS = [
  'Sleeps in the sunniest spot.',
  'Will do anything for a snack.',
  'Shy at first, then never leaves.',
  'Greets everyone at the door.',
  'Prefers a quiet home.',
  'Knows exactly one trick.',
]

export const pets: Pet[] = NAMES.map((name, index) => ({
  id: index + 1,
  name,
  species: SPECIES[index % SPECIES.length]!,
  age: 1 + ((index * 3) % 8),
  status: STATUSES[index % STATUSES.length]!,
  about: HABITS[index % HABITS.length],
}))

export function problem(
  status: number,
  message: string,
  errors?: Record<string, string[]>,
): Response {
  return Response.json({ message, errors }, { status })
}

export function findPet(event: H3Event): Pet | undefined {
  return pets.find(({ id }) => String(id) === getRouterParam(event, 'id'))
}

export const photos = new Map<number, Blob>()

/** Checks a pet by the document's rules, and by one that only the server knows. */
export function refusePet(pet: PetWritable, self?: Pet): Response | undefined {
  const issues = PetSchema.safeParse(pet).error?.issues ?? []
  const errors = Object.fromEntries(issues.map(({ path, message }) => [path.join('.'), [message]]))
  if (issues.length) return problem(422, 'That is not a valid pet.', errors)
  const reason = `We already have a ${pet.name}`
  const isTaken = pets.some((other) => other !== self && other.name === pet.name)
  if (isTaken) return problem(422, `${reason}.`, { name: [reason] })
}
