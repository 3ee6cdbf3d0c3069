import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { parseRobots } from '../../../lib/robots/rules.js'
import { publicData } from '../../support/needs.js'

const google = publicData('robots')
const commons = publicData('crawler-commons')

/** Where we part from Google's cases, which are older than the RFC, and how many cases each reason covers. */
const DEPARTURES = [
  {
    why: '/robots.txt is always allowed (RFC 9309, 2.2.2)',
    count: 4,
    covers: ({ url }) => url.endsWith('/robots.txt'),
  },
  {
    why: 'both sides are escaped alike before they are compared (2.2.2)',
    count: 3,
    covers: ({ file }) => file.includes('non-ascii'),
  },
  {
    why: 'only Google takes index.html for its folder',
    count: 1,
    covers: ({ url }) => url.endsWith('/allowed-slash/'),
  },
  {
    why: 'a name with digits, as MJ12bot, obeys the group that spells it out',
    count: 2,
    covers: ({ userAgent }) => userAgent === 'AB42bot',
  },
  { why: 'a product token has no space (2.2.1)', count: 1, covers: ({ userAgent }) => userAgent.includes(' ') },
]

test.skipIf(!google)("Google's cases pass, apart from the listed departures", () => {
  const cases = JSON.parse(readFileSync(join(google, 'robots-cases.json'), 'utf8'))
  const failed = cases.filter(({ robotsBase64, userAgent, url, allowed }) => {
    const rules = parseRobots(Buffer.from(robotsBase64, 'base64'), userAgent)
    return rules.allows(URL.canParse(url) ? new URL(url).href : url) !== allowed
  })
  expect(failed.filter((failure) => !DEPARTURES.some(({ covers }) => covers(failure)))).toEqual([])
  expect(DEPARTURES.map(({ why, covers }) => [why, failed.filter(covers).length])).toEqual(
    DEPARTURES.map(({ why, count }) => [why, count]),
  )
})

describe.skipIf(!commons)("crawler-commons' files", () => {
  const read = (file, agent) => parseRobots(readFileSync(join(commons, 'robots', file)), agent)

  test.each([
    ['crawl-delay-group-merging.txt', 'mybot', '/private/', '/login/'],
    ['directive-typos-robots.txt', 'bot1', '/dissalow/', '/other/'],
    ['format-errors-robots.txt', 'bot1', '/whitespace-before-colon/', '/no-colon-useragent/'],
    ['format-errors-robots.txt', 'bot2', '/no-colon-useragent/', '/no-colon/'],
    ['merge-rules.txt', 'wget', '/tmp/bar', '/foo/bar'],
    ['rfc9309-example-longest-match-robots.txt', 'foobot', '/example/page/disallowed.gif', '/example/page/'],
    ['rfc9309-example-simple-robots.txt', 'otherbot', '/a.gif', '/publications/'],
  ])('%s keeps %s from %s but not from %s', (file, agent, forbidden, allowed) => {
    expect([forbidden, allowed].map((path) => read(file, agent).allows(`http://a.test${path}`))).toEqual([false, true])
  })

  test('a delay belongs to the agents named above it', () => {
    const delays = ['mybot', 'yourbot', 'other'].map(
      (agent) => read('crawl-delay-group-merging.txt', agent).crawlDelayMs,
    )
    expect(delays).toEqual([10_000, undefined, 30_000])
  })

  test('every file with a byte-order mark has rules', () => {
    const files = readdirSync(join(commons, 'robots')).filter((file) => file.endsWith('-bom.txt'))
    const empty = parseRobots(new Uint8Array(), 'any').size
    expect(files.map((file) => read(file, 'any').size > empty)).toEqual([true, true, true])
  })
})
