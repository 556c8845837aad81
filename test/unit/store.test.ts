import { describe, expect, it } from 'vitest'
import { Store } from '../../src/runtime/app/cache/store.ts'

const operation = { id: 'getPet' }
const idOf = (params, user = 'ann') => ({
  operation: 'getPet',
  params: String(params),
  options: '',
  globals: user,
  user,
})
const rename = (name, more) => ({
  filter: idOf(1),
  globals: 'ann',
  change: (pet) => ({ names: [...pet.names, name] }),
  ...more,
})

/** A store whose clock and replies the test controls. */
function createStore() {
  const clock = { now: 0 }
  const store = new Store(() => clock.now)

  function send(id = idOf(1)) {
    const { promise, resolve, reject } = Promise.withResolvers()
    const sent = { fail: reject }
    sent.entry = store.open(id, operation, (signal) => ((sent.signal = signal), promise))
    sent.release = store.hold(sent.entry)
    sent.answer = async (data = { names: [] }, status = 200) => {
      resolve({ data, response: new Response(null, { status }) })
      await sent.entry.request.reply
      return sent
    }
    return sent
  }

  async function keep(id, gcTime = 1000, data = undefined) {
    const { entry, release } = await send(id).answer(data)
    store.keep(entry, gcTime)
    release()
    return entry
  }
  const find = (id = idOf(1)) => store.find(id, ({ reply }) => reply)
  return { clock, store, send, keep, find }
}

describe('a request', () => {
  it('is cancelled when its last reader leaves, and not before', () => {
    const { store, send } = createStore()
    const { entry, release, signal } = send()
    const releaseSecond = store.hold(entry)
    release()
    release()
    expect(signal.aborted).toBe(false)
    releaseSecond()
    expect([signal.aborted, store.all()]).toEqual([true, []])
  })

  it('is not found again once it has failed', async () => {
    const { store, send } = createStore()
    await send().answer({}, 500)
    const lost = send()
    lost.fail(new Error('Lost'))
    await expect(lost.entry.request.reply).rejects.toThrow('Lost')
    expect(store.find(idOf(1), () => true)).toBeUndefined()
  })

  it('is found only under the same params and globals', async () => {
    const { keep, find } = createStore()
    const entry = await keep(idOf(1))
    expect([idOf(1), idOf(2), idOf(1, 'bob')].map(find)).toEqual([entry, undefined, undefined])
  })
})

describe('a kept reply', () => {
  it('goes stale by its age, and goes gcTime after its last reader', async () => {
    const { clock, store, keep, find } = createStore()
    const entry = await keep(idOf(1), 1000)
    const release = store.hold(entry)
    clock.now = 5000
    expect([store.isStale(entry, 5001), store.isStale(entry, 5000)]).toEqual([false, true])
    release()
    clock.now = 5999
    expect(find()).toBe(entry)
    clock.now = 6000
    expect(find()).toBeUndefined()
  })

  it('gives way to a newer one, also of a call that does not cache', async () => {
    const { store, send, keep, find } = createStore()
    await keep(idOf(1))
    const { entry, release } = await send().answer()
    release()
    expect([find(), store.all().length]).toEqual([entry, 1])
  })

  it('is not replaced by an older one that arrives later', async () => {
    const { store, send, keep, find } = createStore()
    const slow = send()
    const newer = await keep(idOf(1))
    store.keep((await slow.answer()).entry, 1000)
    slow.release()
    expect([find(), store.all().length]).toEqual([newer, 1])
  })

  it('is outdated by a write, as is one that is still on its way', async () => {
    const { store, send, keep, find } = createStore()
    await keep(idOf(1))
    const slow = send(idOf(2))
    store.outdate(() => true)
    store.keep((await slow.answer()).entry, 1000)
    expect([find(idOf(1)), find(idOf(2))]).toEqual([undefined, undefined])
    expect(store.isStale(slow.entry, Infinity)).toBe(true)
  })

  it('is one of at most 1,000, and the least recently used without a reader goes first', async () => {
    const { store, keep, find } = createStore()
    store.hold(await keep(idOf(0)))
    for (let params = 1; params <= 1000; params++) await keep(idOf(params))
    expect(store.all()).toHaveLength(1000)
    expect([0, 1, 2].map((params) => !!find(idOf(params)))).toEqual([true, false, true])
  })
})

describe('an edit', () => {
  it("changes this user's replies, and drops another's", async () => {
    const { store, keep, find } = createStore()
    await keep(idOf(1))
    await keep(idOf(1, 'bob'))
    await keep(idOf(2))
    store.commit(rename('Rex'))
    expect([idOf(1), idOf(1, 'bob'), idOf(2)].map((id) => find(id)?.reply.data.names)).toEqual([
      ['Rex'],
      undefined,
      [],
    ])
  })

  it("reaches a page by its list's params", async () => {
    const { store, keep } = createStore()
    const page = await keep({ ...idOf('page 2'), listParams: '1' })
    store.commit(rename('Rex'))
    expect(page.reply.data.names).toEqual(['Rex'])
  })

  it('changes nothing if it throws for one reply', async () => {
    const { store, keep } = createStore()
    const entries = [await keep(idOf(1)), await keep(idOf(2), 1000, {})]
    const edit = rename('Rex', { filter: { operation: 'getPet' } })
    expect(() => store.commit(edit)).toThrow(TypeError)
    expect(() => store.beginEdits([edit])).toThrow(TypeError)
    expect(entries.map((entry) => store.bodyOf(entry))).toEqual([{ names: [] }, {}])
  })

  it('sets a reply that there was none of, and makes it fresh', () => {
    const { store, find } = createStore()
    store.set(idOf(1), operation, 'Rex', 1000)
    expect([find().reply.data, store.isStale(find(), 1)]).toEqual(['Rex', false])
  })
})

describe('an optimistic edit', () => {
  it('is undone alone, and ends with the last write that overlaps it', async () => {
    const { store, keep } = createStore()
    const entry = await keep(idOf(1))
    const [refused, saved] = [rename('Refused'), rename('Saved')]
    store.beginEdits([refused])
    store.beginEdits([saved])
    expect(store.bodyOf(entry).names).toEqual(['Refused', 'Saved'])
    expect(store.endEdits([refused], false)).toEqual([])
    expect(store.bodyOf(entry).names).toEqual(['Saved'])
    expect(store.endEdits([saved], true)).toEqual([refused, saved])
    expect([entry.reply.data.names, store.isStale(entry, 1000)]).toEqual([['Saved'], true])
  })

  it('lies over a reply that was under way, and not over one sent after it was saved', async () => {
    const { store, send } = createStore()
    const [saved, pending] = [rename('Saved'), rename('Pending')]
    const early = send()
    store.beginEdits([saved])
    store.beginEdits([pending])
    store.endEdits([saved], true)
    const late = await send().answer({ names: ['Saved'] })
    await early.answer()
    for (const { entry } of [early, late])
      expect(store.bodyOf(entry).names).toEqual(['Saved', 'Pending'])
  })

  it("stays off the next user's reply, and goes when the scope changes", async () => {
    const { store, send } = createStore()
    const [ann, bob] = [await send().answer(), await send(idOf(1, 'bob')).answer()]
    store.beginEdits([rename('Rex', { users: new Set(['ann']) })])
    expect([ann, bob].map(({ entry }) => store.bodyOf(entry).names)).toEqual([['Rex'], []])
    store.reset()
    expect(store.bodyOf(ann.entry).names).toEqual([])
  })
})
