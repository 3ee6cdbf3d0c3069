import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Arena } from '../../../lib/report/graph/arena.js'
import { Column } from '../../../lib/report/graph/column.js'
import { Groups } from '../../../lib/report/graph/groups.js'
import { TextIndex } from '../../../lib/report/graph/text-index.js'
import { range } from '../../support/site.js'

const SEEDED = { seed: 1, numRuns: 50 }

test('an arena gives back what was put in it', () => {
  const values = fc.array(fc.oneof(fc.string({ unit: 'grapheme' }), fc.array(fc.nat())))
  const property = fc.property(values, (items) => {
    const arena = new Arena()
    const places = items.map((item) => (Array.isArray(item) ? arena.putIds(item) : arena.putText(item)))
    for (const [index, item] of items.entries()) {
      if (Array.isArray(item)) expect(arena.ids(places[index])).toEqual(item.toSorted((a, b) => a - b))
      else expect(arena.text(places[index])).toBe(item)
    }
  })
  fc.assert(property, SEEDED)
})

test('an arena takes items that are larger than its chunks', () => {
  const arena = new Arena()
  const texts = ['before', 'x'.repeat(5_000_001), 'after']
  const places = texts.map((text) => arena.putText(text))
  expect(places.map((place, n) => arena.text(place) === texts[n])).toEqual([true, true, true])
})

test('a column tells zero from nothing, at any id', () => {
  const column = new Column()
  column.set(3_000_000, 0)
  expect([0, 3_000_000, 3_000_001].map((id) => column.get(id))).toEqual([undefined, 0, undefined])
})

test('an index keeps every id as it grows', () => {
  const index = new TextIndex()
  for (const id of range(20_000)) index.set(`page ${id}`, id)
  expect(range(20_001).map((id) => index.get(`page ${id}`))).toEqual([...range(20_000), undefined])
})

test('groups keep their members in order', () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(4), fc.nat())), (pairs) => {
    const groups = new Groups(5, (add) => {
      for (const [group, member] of pairs) add(group, member)
    })
    for (const group of range(5)) {
      const members = pairs.filter(([other]) => other === group).map(([, member]) => member)
      expect([groups.size(group), [...groups.of(group)]]).toEqual([members.length, members])
    }
  })
  fc.assert(property, SEEDED)
})
