import type { H3Event } from 'h3'
import type { Pet, PetWritable } from '#openapi/sdk'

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

/** A rule that only the server can check, so that forms have a 422 to show. */
export function refuseName({ name }: PetWritable, self?: Pet): Response | undefined {
  const reason = !name?.trim()
    ? 'A pet needs a name'
    : pets.some((pet) => pet !== self && pet.name === name) && `We already have a ${name}`
  if (reason) return problem(422, `${reason}.`, { name: [reason] })
}
