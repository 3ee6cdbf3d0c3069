import fc from 'fast-check'
import { expect, test } from 'vitest'
import { directivesOf, freshUntil } from '../../../lib/cache/freshness.js'

const NOW = Date.UTC(2024, 10, 6, 8, 0, 0)
const at = (seconds) => new Date(NOW + seconds * 1000).toUTCString()
const secondsLeft = (headers, requestedAt = NOW) => (freshUntil(headers, { requestedAt, receivedAt: NOW }) - NOW) / 1000

test.each([
  [{ 'cache-control': 'public, MAX-AGE=60' }, 60],
  [{ 'cache-control': 'max-age="60"' }, 60],
  [{ 'cache-control': 'max-age=60, max-age=600' }, 60],
  [{ 'cache-control': 'max-age=60', expires: at(600) }, 60],
  [{ 'cache-control': 'max-age=60', age: '45' }, 15],
  [{ 'cache-control': 'max-age=60', date: at(-20) }, 40],
  [{ 'cache-control': 'max-age=60', pragma: 'no-cache' }, 60],
  [{ 'cache-control': `max-age=${'9'.repeat(400)}` }, 2 ** 31],
  [{ expires: at(1060), date: at(1000) }, 60],
  [{ expires: 'Wednesday, 06-Nov-24 08:01:00 GMT' }, 60],
  [{ expires: 'Wed Nov  6 08:01:00 2024' }, 60],
  [{ 'cache-control': 'max-age=60, no-cache' }, 0],
  [{ 'cache-control': 'max-age=1e3', expires: at(60) }, 0],
  [{ 'cache-control': 's-maxage=60' }, 0],
  [{ 'cache-control': 'x="a, max-age=60"' }, 0],
  [{ expires: '3600' }, 0],
  [{ expires: at(60), pragma: 'no-cache' }, 0],
  [{ 'last-modified': at(-1e7), date: at(0) }, 0],
])('case %#: %j is fresh for %d s', (headers, seconds) => {
  expect(secondsLeft(headers)).toBe(seconds)
})

test('the time that a response took counts as age', () => {
  expect(secondsLeft({ 'cache-control': 'max-age=60' }, NOW - 10_000)).toBe(50)
})

test('any headers give a time', () => {
  const headers = fc.dictionary(fc.constantFrom('cache-control', 'age', 'date', 'expires'), fc.string())
  fc.assert(
    fc.property(headers, (any) => Number.isFinite(secondsLeft(any))),
    { seed: 1 },
  )
})

test('directives are read back as they were written', () => {
  const directives = fc.uniqueArray(fc.tuple(fc.stringMatching(/^[a-z-]+$/), fc.stringMatching(/^[a-z0-9, =]*$/)), {
    selector: ([name]) => name,
  })
  fc.assert(
    fc.property(directives, (pairs) => {
      expect([...directivesOf(pairs.map(([name, value]) => `${name}="${value}"`).join(', '))]).toEqual(pairs)
    }),
    { seed: 1 },
  )
})
