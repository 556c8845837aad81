const ACTIONS = [
  'is taking a nap',
  'found a snack',
  'wants to play',
  'met a visitor',
  'is looking out of the window',
]

const anyOf = <Item>(items: Item[]): Item | undefined =>
  items[Math.floor(Math.random() * items.length)]

export default defineEventHandler((event) => {
  const stream = createEventStream(event)
  let count = 0
  const timer = setInterval(() => {
    const pet = anyOf(pets)
    if (pet)
      stream.push({
        id: String(++count),
        data: JSON.stringify({
          pet: pet.name,
          species: pet.species,
          action: anyOf(ACTIONS),
          at: new Date(),
        }),
      })
  }, 1000)
  stream.onClosed(() => clearInterval(timer))
  return stream.send()
})
