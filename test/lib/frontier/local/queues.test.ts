import { readdirSync } from 'node:fs'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Heap } from '../../../../lib/frontier/local/heap.js'
import { openLocalStore } from '../../../../lib/frontier/local/store.js'
import { tempFolder } from '../../../support/command.js'
import { range } from '../../../support/site.js'

async function open(folder) {
  const quiet = { wake() {}, fail() {}, warn() {} }
  const store = await openLocalStore(folder, { delayMs: 0, perHost: 1, scratch: false, fixed: {}, ...quiet })
  onTestFinished(() => store.close())
  return store
}

async function drain({ frontier }) {
  const taken = []
  for (let [lease] = await frontier.take(1); lease; [lease] = await frontier.take(1)) {
    taken.push(Number.parseInt(lease.payload, 10))
    frontier.finish(lease)
  }
  return taken
}

test('the heap gives its items in order, after removals from its middle too', () => {
  const property = fc.property(fc.array(fc.tuple(fc.integer(), fc.boolean())), (pairs) => {
    const items = pairs.map(([value, stays]) => ({ value, stays }))
    const heap = new Heap(
      (a, b) => a.value < b.value,
      (item, index) => Object.assign(item, { index }),
    )
    for (const item of items) heap.push(item)
    for (const item of items) if (!item.stays) heap.removeAt(item.index)
    const kept = items.flatMap(({ value, stays }) => (stays ? value : []))
    expect(range(heap.size).map(() => heap.pop().value)).toEqual(kept.sort((a, b) => a - b))
  })
  fc.assert(property, { seed: 2 })
})

test.each(['memory', 'folder'])('a queue that spills keeps the order of a sorted list (%s)', async (kind) => {
  // Payloads this large use up the memory budget within a few dozen entries.
  const padding = ' '.repeat(400_000)
  const step = fc.oneof(
    { weight: 5, arbitrary: fc.integer({ min: -2, max: 2 }) },
    fc.constantFrom('take', 'return', 'commit'),
  )
  const property = fc.asyncProperty(fc.array(step, { minLength: 150, maxLength: 200 }), async (steps) => {
    const store = await open(kind === 'folder' ? tempFolder() : undefined)
    const model = []
    for (const [id, action] of steps.entries()) {
      if (typeof action === 'number') {
        store.frontier.add({ host: 'a', priority: action, payload: id + padding, reach: 255 })
        model.push({ id, priority: action })
        model.sort((a, b) => b.priority - a.priority || a.id - b.id)
      } else if (action === 'commit') {
        await store.checkpoint(async () => {})
      } else {
        const [lease] = await store.frontier.take(1)
        expect(lease && Number.parseInt(lease.payload, 10)).toBe(model[0]?.id)
        if (lease) store.frontier.finish(lease, action === 'return' ? { payload: `${lease.payload} ` } : undefined)
        if (action === 'take') model.shift()
      }
    }
    expect(await drain(store)).toEqual(model.map(({ id }) => id))
  })
  await fc.assert(property, { seed: 3, numRuns: 3, endOnFailure: true })
})

test('entries of more hosts than have room wait their turn, across a restart too', async () => {
  const folder = tempFolder()
  const first = await open(folder)
  for (const id of range(52_000)) first.frontier.add({ host: `h${id}`, priority: 0, payload: `${id}`, reach: 255 })
  expect(first.frontier.crowded).toBe(true)
  await first.checkpoint(async () => {})
  await first.close()

  const second = await open(folder)
  expect((await drain(second)).sort((a, b) => a - b)).toEqual(range(52_000))
  expect(await second.frontier.isDrained()).toBe(true)
})

test('spilling leaves no file behind', async () => {
  const temporary = tempFolder()
  vi.stubEnv('TMPDIR', temporary)
  onTestFinished(() => vi.unstubAllEnvs())
  const store = await open()
  for (const id of range(100))
    store.frontier.add({ host: 'a', priority: 0, payload: `${id} `.padEnd(400_000), reach: 255 })
  expect(await drain(store)).toEqual(range(100))
  await store.close()
  expect(readdirSync(temporary)).toEqual([])
})

test.each(['memory', 'folder'])('the first URL of a content is found again on disk (%s)', async (kind) => {
  const folder = kind === 'folder' ? tempFolder() : undefined
  const urlOf = (id) => `https://a.test/${id}/`.padEnd(3000, 'x')
  const claimAll = ({ contents }, name) => Promise.all(range(2000).map((id) => contents.firstWith(`d${id}`, name(id))))
  let store = await open(folder)
  expect(await claimAll(store, urlOf)).toEqual(range(2000).map(urlOf))
  await store.checkpoint(async () => {})
  if (folder) store = await store.close().then(() => open(folder))
  expect(await claimAll(store, () => 'later')).toEqual(range(2000).map(urlOf))
})
