import fc from 'fast-check'
import { expect, test } from 'vitest'
import { toSeed } from '../../../lib/lists/seed.js'
import { PROVENANCE } from '../../../lib/lists/types.js'

const url = 'http://a.test/'

test('a string and a URL are taken as they are', () => {
  expect([toSeed('not a url'), toSeed(new URL(url))]).toEqual([{ url: 'not a url' }, { url }])
})

test('a seed object keeps its known fields, with the method and header names in one case', () => {
  const same = { url, tag: null, maxDepth: 0, priority: -1.5, body: '' }
  const seed = toSeed({ ...same, method: 'post', headers: { 'X-Key': 'V' }, other: 1 })
  expect(seed).toEqual({ ...same, method: 'POST', headers: { 'x-key': 'V' } })
  expect(toSeed({ url, headers: new Headers({ A: 'b' }), maxDepth: null })).toEqual({ url, headers: { a: 'b' } })
})

test('of a record only the URL and the tag are read', () => {
  expect(toSeed({ url, tag: 7, outcome: 'ok', headers: { server: 'x' }, body: 'page' })).toEqual({ url, tag: 7 })
})

test('provenance is kept, also beside a problem', () => {
  const provenance = { where: 'stdin line 1', port: 'network' }
  expect(toSeed({ url, [PROVENANCE]: provenance })[PROVENANCE]).toEqual(provenance)
  expect(toSeed({ url: 1, [PROVENANCE]: provenance })[PROVENANCE]).toMatchObject(provenance)
})

test.each([
  [null, /must be a URL/],
  [[url], /must be a URL/],
  [{ link: url }, /no "url"/],
  [{ url: 5 }, /"url" must be/],
  [{ url, maxDepth: '2' }, /"maxDepth"/],
  [{ url, maxDepth: -1 }, /"maxDepth"/],
  [{ url, priority: Number.NaN }, /"priority"/],
  [{ url, method: 'GET /' }, /"method"/],
  [{ url, method: 'connect' }, /"method"/],
  [{ url, headers: ['a: b'] }, /"headers"/],
  [{ url, headers: { a: 1 } }, /header "a"/],
  [{ url, headers: { a: 'b\r\nc: d' } }, /./],
  [{ url, body: {} }, /"body"/],
  [{ url, tag: 1n }, /"tag"/],
  [{ url, tag: JSON.parse(`${'['.repeat(101)}${']'.repeat(101)}`) }, /"tag"/],
])('bad seed %# has a problem', (value, problem) => {
  expect(toSeed(value)[PROVENANCE].problem).toMatch(problem)
})

test('a bad seed keeps its tag, and shows little and no secret', () => {
  expect(toSeed({ url: 'http://me:secret@a.test/', tag: 7, priority: 'x' })).toMatchObject({
    url: 'http://me@a.test/',
    tag: 7,
  })
  expect(toSeed({ headers: { authorization: 'secret' } }).url).not.toContain('secret')
  expect(toSeed({ url: `http://me:${'secret'.repeat(1000)}@a.test/`, body: 1 }).url).toBe('http://me…')
  expect(toSeed({ url: url.repeat(1000), body: 1 }).url).toHaveLength(201)
})

test('any value gives a seed that can be written as JSON', () => {
  const anything = fc.anything({
    key: fc.constantFrom('url', 'tag', 'headers', 'method', '__proto__'),
    withBigInt: true,
    withMap: true,
    withNullPrototype: true,
  })
  fc.assert(
    fc.property(anything, (value) => typeof JSON.parse(JSON.stringify(toSeed(value))).url === 'string'),
    { seed: 1, numRuns: 500 },
  )
})
