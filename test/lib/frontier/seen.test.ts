import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FingerprintTable } from '../../../lib/frontier/fingerprint-table.js'
import { fingerprint } from '../../../lib/frontier/hash.js'
import { Seen } from '../../../lib/frontier/seen.js'
import { range } from '../../support/site.js'

test('the table agrees with a Map, also where keys crowd round its end', () => {
  const key = fc.record({ high: fc.constantFrom(0, 1, 2, 1021, 1022, 1023, 2047), low: fc.integer({ min: 1, max: 6 }) })
  const step = fc.record({ key, value: fc.option(fc.integer({ min: 0, max: 255 })) })
  const property = fc.property(fc.array(step, { maxLength: 200, size: 'max' }), (steps) => {
    const [table, model] = [new FingerprintTable(), new Map()]
    for (const { key, value } of steps) {
      if (value === null) {
        expect(table.delete(key)).toBe(model.delete(JSON.stringify(key)))
      } else {
        table.set(key, value)
        model.set(JSON.stringify(key), value)
      }
    }
    expect(table.size).toBe(model.size)
    expect(steps.map(({ key }) => table.get(key))).toEqual(steps.map(({ key }) => model.get(JSON.stringify(key))))
  })
  fc.assert(property, { seed: 1 })
})

test('the table keeps every key as it doubles, in at most 24 bytes each', () => {
  const table = new FingerprintTable()
  const keys = range(100_000).map((index) => fingerprint(`https://example.com/${index}`, 7))
  let most = 0
  for (const key of keys) {
    table.set(key, key.low & 255)
    if (table.size > 768) most = Math.max(most, table.byteLength / table.size)
  }
  expect(table.size).toBe(keys.length)
  expect(keys.every((key) => table.get(key) === (key.low & 255))).toBe(true)
  expect(most).toBeLessThanOrEqual(24)
})

test('one changed character flips each bit of the hash about half of the time', () => {
  const flips = range(64).fill(0)
  for (const index of range(4000)) {
    const [a, b] = ['a', 'b'].map((last) => fingerprint(`https://example.com/${index}/${last}`, 99))
    for (const bit of range(64)) flips[bit] += ((bit < 32 ? a.high ^ b.high : a.low ^ b.low) >>> (bit % 32)) & 1
  }
  expect(Math.min(...flips)).toBeGreaterThan(1850)
  expect(Math.max(...flips)).toBeLessThan(2150)
})

test('the hash depends on its seed', () => {
  expect(fingerprint('a', 1)).not.toEqual(fingerprint('a', 2))
  expect(fingerprint('a', 1)).not.toEqual(fingerprint('a', 1 + 2 ** 32))
})

test('a key counts again only when its reach grows', () => {
  const seen = new Seen(1, { warn() {} })
  expect([3, 3, 2, 4, 4].map((reach) => seen.add('a', reach))).toEqual(['new', 'seen', 'seen', 'closer', 'seen'])
})

test('a Bloom filter forgets nothing, and warns once when it misses about 1%', () => {
  const warnedAt = []
  let added = 0
  const seen = new Seen(1, { bloomBytes: 12_000, warn: () => warnedAt.push(added) })
  const missed = range(12_000).filter(() => seen.add(`key ${added++}`) === 'seen')
  expect(range(12_000).every((index) => seen.add(`key ${index}`) === 'seen')).toBe(true)
  expect(warnedAt).toHaveLength(1)
  expect(warnedAt[0]).toBeGreaterThan(9500)
  expect(missed.filter((index) => index < warnedAt[0]).length).toBeLessThan(40)
})
