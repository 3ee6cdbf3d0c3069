import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseRobots, productToken, ROBOTS_BYTES } from '../../../lib/robots/rules.js'

const parse = (text, agent = 'millrace') => parseRobots(Buffer.from(text), agent)
const allows = (text, path, agent?) => parse(text, agent).allows(new URL(`http://a.test${path}`).href)

test.each([
  ['/a', '/ab', '/b/a'],
  ['/*.php$', '/a.php.php', '/a.php?x'],
  ['/$', '/', '/a'],
  ['/a*a$', '/aa', '/a'],
  ['/*?', '/a?', '/a%3F'],
  ['/*%2f', '/a%2Fb', '/a/b'],
  ['/%7Ejo', '/~jo', '/jo'],
  ['/voilà', '/voil%c3%a0', '/voil%C3%A1'],
  ['/a b|c', '/a%20b%7Cc', '/a'],
  ['/a%2Ab', '/a*b', '/axb'],
  ['/a$b', '/a%24b', '/a'],
  ['/100%', '/100%', '/100'],
  ['/go?to=https://b', '/go?to=https%3A%2F%2Fb', '/go?to=b'],
  ['/a # why', '/a', '/b'],
  ['/', '/robots.txt?x', '/robots.txt'],
])('Disallow: %s forbids %s and allows %s', (pattern, forbidden, allowed) => {
  const text = `User-agent: *\nDisallow: ${pattern}`
  expect([allows(text, forbidden), allows(text, allowed)]).toEqual([false, true])
})

test('the longest pattern wins, and Allow wins a tie', () => {
  const text = 'User-agent: *\nDisallow: /a\nAllow: /a/b\nDisallow: /a/b/c\nDisallow: /t\nAllow: /%74'
  expect(['/a', '/a/b', '/a/b/c', '/t'].map((path) => allows(text, path))).toEqual([false, true, false, true])
})

test('our groups are merged, and replace those for anyone', () => {
  const text = 'User-agent: MillRace/2\nDisallow: /a\nUser-agent: *\nDisallow: /\nUser-agent: millrace\nDisallow: /b'
  expect(['/a', '/b', '/c'].map((path) => allows(text, path))).toEqual([false, false, true])
  expect(allows('User-agent: *\nDisallow: /\nUser-agent: millrace', '/a')).toBe(true)
})

test.each(['mill', 'millrace-news', 'millracer', ''])('the group of "%s" is not ours', (name) => {
  expect(allows(`User-agent: ${name}\nDisallow: /`, '/a')).toBe(true)
})

test('a path in a legacy encoding keeps its bytes', () => {
  const rules = parseRobots(Buffer.from('User-agent: *\nDisallow: /bü', 'latin1'), 'millrace')
  expect(rules.allows('http://a.test/b%FC')).toBe(false)
})

test.each([
  ['2', 2000],
  ['0.5', 500],
  ['1,5', 1500],
  ['0', 0],
  ['-1', undefined],
  ['soon', undefined],
  ['1e999', undefined],
])('Crawl-delay: %s', (value, ms) => {
  expect(parse(`User-agent: *\nCrawl-delay: ${value}`).crawlDelayMs).toBe(ms)
})

test('sitemaps come from anywhere in the file, once each and as written', () => {
  const text = 'Sitemap: /ü.xml\nUser-agent: other\nsitemap: http://a.test/s.xml\nSitemap: /ü.xml\nSitemap:'
  expect(parse(text).sitemaps).toEqual(['/ü.xml', 'http://a.test/s.xml'])
})

test('500 KiB are read, and a line cut by the limit is not a rule', () => {
  const tail = '\nDisallow: /late\nDisallow: /'
  const text = `${'User-agent: *\n#'.padEnd(ROBOTS_BYTES - tail.length)}${tail}cut\n`
  expect(ROBOTS_BYTES).toBeGreaterThanOrEqual(500 * 1024)
  for (const given of [text, text.slice(0, ROBOTS_BYTES)]) {
    expect([allows(given, '/late'), allows(given, '/cut')]).toEqual([false, true])
  }
})

test('a pattern that would make a regular expression backtrack is matched', () => {
  expect(allows(`User-agent: *\nDisallow: /${'*a'.repeat(500)}*b$`, `/${'a'.repeat(4000)}`)).toBe(true)
})

test('the size counts only the rules that apply', () => {
  const rules = 'Disallow: /a\n'.repeat(100)
  expect(parse(`User-agent: other\n${rules}`).size).toBe(parse('').size)
  expect(parse(`User-agent: *\n${rules}`).size).toBeGreaterThan(rules.length)
})

test('matching agrees with a regular expression', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 })
  const agrees = fc.property(
    text('a', 'b', '/', '*'),
    fc.constantFrom('', '$'),
    text('a', 'b', '/'),
    (pattern, end, path) => {
      const oracle = new RegExp(`^/${pattern.replaceAll('*', '.*')}${end}`)
      expect(allows(`User-agent: *\nDisallow: /${pattern}${end}`, `/${path}`)).toBe(!oracle.test(`/${path}`))
    },
  )
  fc.assert(agrees, { seed: 1, numRuns: 3000 })
})

test('any bytes give rules', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => parseRobots(bytes, 'millrace').allows('http://a.test/')),
    { seed: 1 },
  )
})

test.each([
  ['millrace/1.0.0', 'millrace'],
  ['MJ12bot (+https://a.test/bot)', 'mj12bot'],
  ['larbin_2.6.3', 'larbin'],
  ['Mozilla/5.0 (compatible; MyBot/1.0)', 'mybot'],
  ['Mozilla/5.0 (X11; Linux) AppleWebKit/537.36 (KHTML, like Gecko; compatible; Fetcher/2) Chrome/120', 'fetcher'],
  ['Mozilla/5.0 (X11; Linux) Chrome/120 NewsBot/3', 'newsbot'],
  ['Mozilla/5.0 (X11; Linux) Firefox/120', 'mozilla'],
  ['', ''],
])('the product token of "%s" is "%s"', (userAgent, token) => {
  expect(productToken(userAgent)).toBe(token)
})
