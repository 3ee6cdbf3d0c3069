import { describe, expect, test } from 'vitest'
import { range } from '../../support/site.js'
import { at, copy, missing, ok, redirect, reportOn, summaryOf } from './support.js'

const failure = (path, code, outcome = 'failed') => ({ url: at(path), outcome, error: { code, message: 'no' } })
const pathsOf = ({ steps }) => steps.map(({ url }) => url.replace(at(''), ''))

test('a summary counts URLs in every way', async () => {
  const summary = await summaryOf([
    ok('', [], { bytes: 999, elapsedMs: 5, fetchedAt: '2024-05-01T10:00:00.000Z' }),
    ok('a', [], { bytes: 3000, elapsedMs: 40, depth: 10, contentType: '__proto__' }),
    missing('b', { url: 'http://other.test:81/b', depth: 2, elapsedMs: 20, fetchedAt: '2024-05-01T10:00:09.000Z' }),
    failure('c', 'timeout'),
  ])
  expect(summary).toMatchObject({
    urls: 4,
    bytes: 3999,
    startedAt: '2024-05-01T10:00:00.000Z',
    endedAt: '2024-05-01T10:00:09.020Z',
    outcomes: { ok: 2, redirect: 0, 'http-error': 1, failed: 1, skipped: 0 },
    statuses: { 200: 2, 404: 1 },
    errors: { timeout: 1 },
    depths: { 0: 1, 2: 1, 10: 1 },
    sizes: { 'under 1 kB': 1, '1 kB to 3 kB': 0, '3 kB to 10 kB': 1 },
    hosts: [
      { host: 'site.test', urls: 3, failures: 1, bytes: 3999 },
      { host: 'other.test:81', urls: 1, failures: 1, bytes: 0 },
    ],
  })
  expect(Object.keys(summary.types)).toEqual(['text/html', '__proto__'])
  expect(summary.slowest.map((page) => page.elapsedMs)).toEqual([40, 20, 5])
})

test('the last record of a URL counts, unless it is a refusal', async () => {
  const records = [ok('', ['a']), missing('a'), ok('', ['a']), ok('a'), failure('', 'duplicate-url', 'skipped')]
  expect(await summaryOf(records)).toMatchObject({ records: 5, urls: 2, outcomes: { ok: 2 }, brokenLinks: [] })
})

describe('broken links', () => {
  const brokenIn = async (records) => (await summaryOf(records)).brokenLinks

  test('have every page that holds them, once, whether it came before or after', async () => {
    const records = [ok('', ['x', 'y']), missing('x'), missing('y'), ok('a', ['y'], { assets: [at('y')] })]
    expect(await brokenIn(records)).toEqual([
      { url: at('y'), status: 404, foundOn: [{ url: at('') }, { url: at('a') }] },
      { url: at('x'), status: 404, foundOn: [{ url: at('') }] },
    ])
  })

  test('are found through redirects and among assets', async () => {
    const [broken] = await brokenIn([
      ok('', ['old']),
      ok('a', [], { assets: [at('gone')] }),
      redirect('old', 'older'),
      redirect('older', 'gone'),
      missing('gone', { referrer: at('older') }),
    ])
    expect(broken.foundOn).toEqual([
      { url: at(''), via: at('old') },
      { url: at('a'), asset: true },
    ])
  })

  test('are found under another spelling of their URL', async () => {
    const [broken] = await brokenIn([ok('a', ['%7Ex']), ok('b', ['~x']), ok('c', ['%7ex?']), missing('%7Ex')])
    expect(broken.foundOn).toEqual([
      { url: at('a') },
      { url: at('b'), via: at('~x') },
      { url: at('c'), via: at('%7ex?') },
    ])
  })

  test('fall back on the referrer, even one that has no record', async () => {
    const broken = await brokenIn([
      ok('', [], { links: undefined }),
      redirect('old', 'x', { referrer: at('') }),
      missing('x', { referrer: at(''), initialUrl: at('old') }),
      missing('y', { referrer: at('filtered-out') }),
    ])
    expect(broken.map((link) => link.foundOn)).toEqual([
      [{ url: at(''), via: at('old') }],
      [{ url: at('filtered-out') }],
    ])
  })

  test('include failures and hosts that are down, but not what the crawler chose to leave', async () => {
    const records = [failure('a', 'timeout'), failure('b', 'dns', 'skipped'), failure('c', 'robots', 'skipped')]
    expect((await brokenIn(records)).map(({ url }) => url)).toEqual([at('a'), at('b')])
  })

  test('include a chain that was too long to follow', async () => {
    const last = { ...failure('b', 'too-many-redirects'), location: at('c') }
    expect(await brokenIn([ok('', ['a']), redirect('a', 'b'), last])).toMatchObject([
      { url: at('b'), foundOn: [{ url: at(''), via: at('a') }] },
    ])
  })

  test('include a loop of redirects, once', async () => {
    expect(await brokenIn([ok('', ['b']), redirect('a', 'b'), redirect('b', 'a')])).toEqual([
      { url: at('a'), status: 301, loop: true, foundOn: [{ url: at(''), via: at('b') }] },
    ])
  })
})

describe('redirect chains', () => {
  const chainsIn = async (records) => (await summaryOf(records)).redirectChains

  test('are whole, the longest first, and say how they end', async () => {
    const chains = await chainsIn([redirect('x', 'away'), redirect('b', 'c'), redirect('a', 'b'), ok('c')])
    expect(chains.map((chain) => [pathsOf(chain), chain.redirects, chain.ends])).toEqual([
      [['a', 'b', 'c'], 2, 'ok'],
      [['x', 'away'], 1, 'not-followed'],
    ])
  })

  test('show loops, with and without a way in', async () => {
    const chains = await chainsIn([redirect('a', 'b'), redirect('b', 'a'), redirect('in', 'b'), redirect('me', 'me')])
    expect(chains.map((chain) => [pathsOf(chain), chain.ends])).toEqual([
      [['in', 'b', 'a', 'b'], 'loop'],
      [['me', 'me'], 'loop'],
    ])
  })

  test('are no loop when the way back ends in a page, as after a cookie is set', async () => {
    const summary = await summaryOf([redirect('a', 'login'), redirect('login', 'a'), ok('a')])
    expect(summary).toMatchObject({ brokenLinks: [], redirectChains: [{ ends: 'ok' }] })
  })

  test('may be of any length', async () => {
    const [chain] = await chainsIn([...range(20_000).map((n) => redirect(n, n + 1)), ok(20_000)])
    expect(chain).toMatchObject({ redirects: 20_000, ends: 'ok', stepsLeftOut: 19_901 })
  })
})

test('duplicates are grouped under the original, but empty and cut bodies are not', async () => {
  const alike = (path, fields) => ok(path, [], { fingerprint: 'sha256:same', ...fields })
  const unsure = [alike('e', { bytes: 0 }), alike('f', { bytes: 0 }), alike('g', { truncated: true })]
  const summary = await summaryOf([copy('b', 'a'), ok('a'), copy('c', 'a', { fingerprint: undefined }), ...unsure])
  expect(summary.duplicateGroups).toMatchObject([{ url: at('a'), duplicates: [at('b'), at('c')] }])
  expect(summary.documents).toBe(4)
})

describe('the text report', () => {
  const crowd = [...range(30).map((n) => ok(n, ['gone'])), missing('gone')]

  test('says how much of a list it leaves out', async () => {
    const { text } = await reportOn(crowd, 'text')
    expect(text).toContain(`${at('gone')}  404 Not Found\n    linked from ${at(0)}\n`)
    expect(text).toContain('and 20 more (--all shows them)')
    expect((await reportOn(crowd, 'text', { all: true })).text.match(/linked from/g)).toHaveLength(30)
  })

  test('keeps control characters from the terminal', async () => {
    const nasty = '\x1b[2J\x9b\r\u202e'
    const records = [ok('a', [], { title: nasty, contentType: nasty }), copy(nasty, 'a'), failure('x', nasty)]
    const { text } = await reportOn(records, 'text')
    expect([...'\x1b\x9b\r\u202e'].filter((control) => text.includes(control))).toEqual([])
    expect(text).toContain('\\u001b[2J')
  })
})
