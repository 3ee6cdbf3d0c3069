import { expect, test } from 'vitest'
import { retryAfterMs } from '../../../pipeline/gate/back-off.js'
import { crawled } from '../../support/crawl.js'
import { anchors, answer, late, moved, plain, range, sequence, serve, status } from '../../support/site.js'

const fan = (count, leaf = 'x') => ({ '/': anchors(range(count).map((index) => `/${index}`)), '*': leaf })
const hangUp = (request) => request.socket.destroy()
const LOOPBACK = { resolve: { '*': '127.0.0.1' } }

/** Lateness of the log can shrink one gap, but never the time from the first request to the last by much. */
const span = (site) => site.gaps().reduce((sum, gap) => sum + gap, 0)

/** Answers only once `count` requests are waiting. */
function together(count) {
  const waiting = []
  return (request, response) => {
    if (waiting.push([request, response]) === count) for (const pair of waiting.splice(0)) answer('x', ...pair)
  }
}

test('a host, with or without www, gets its delay between starts', async () => {
  const site = await serve({ '*': 'x' })
  const seeds = range(6).map((index) => `http://${index % 2 ? 'www.' : ''}a.test:${site.port}/${index}`)
  await crawled(seeds, { ...LOOPBACK, delayMs: 200, perHost: 6 })
  expect(span(site)).toBeGreaterThan(850)
})

test('perIp paces the hosts of one address as one', async () => {
  const site = await serve({ '*': 'x' })
  const seeds = range(6).map((index) => `http://h${index}.test:${site.port}/${index}`)
  const { pages } = await crawled(seeds, { ...LOOPBACK, delayMs: 200, perIp: true })
  expect(pages).toHaveLength(6)
  expect(span(site)).toBeGreaterThan(850)
})

test.each([{ perHost: 3 }, { perHost: 9, concurrency: 3 }])('%j is used and not exceeded', async (options) => {
  const site = await serve(fan(12, together(3)))
  await crawled(site.url(), options)
  expect(site.paths()).toHaveLength(13)
  expect(Math.max(...site.log.map(({ active }) => active))).toBe(3)
})

test('Crawl-delay holds from the first request, however many wait for robots.txt', async () => {
  const site = await serve({ '/robots.txt': late(50, plain('User-agent: *\nCrawl-delay: 0.3')), '*': 'x' })
  await crawled(
    range(4).map((index) => site.url(`/${index}`)),
    { perHost: 4 },
  )
  expect(site.log).toHaveLength(5)
  expect(span(site)).toBeGreaterThan(750)
})

test('robots.txt and nofollow are obeyed, unless noRobots', async () => {
  const site = await serve({
    '/robots.txt': plain('User-agent: mybot\nDisallow: /no'),
    '/': anchors('/no', '/meta'),
    '/meta': `<meta name="robots" content="nofollow">${anchors('/behind')}`,
  })
  const { page } = await crawled(site.url(), { userAgent: 'MyBot/2' })
  expect(page(site.url('/no'))).toMatchObject({ outcome: 'skipped', error: { code: 'robots' } })
  expect(site.paths()).toEqual(['/', '/meta'])
  site.log.length = 0
  await crawled(site.url(), { userAgent: 'MyBot/2', noRobots: true })
  expect(site.log.map(({ path }) => path).sort()).toEqual(['/', '/behind', '/meta', '/no'])
})

test.each([
  ['403', status(403), []],
  ['500', status(500), ['robots-unreachable']],
  ['500 and then rules', sequence(status(500), plain('User-agent: *\nDisallow: /')), ['robots']],
  ['endless redirects', moved('/robots.txt'), []],
  ['a long Retry-After', status(503, { 'retry-after': '9999' }), ['wait-too-long']],
  [
    'a rule after 490 KiB',
    plain(`User-agent: *\n${'#'.repeat(490 * 1024)}\nDisallow: /\n${'#'.repeat(1e6)}`),
    ['robots'],
  ],
])('a robots.txt that gives %s', async (_, route, codes) => {
  const site = await serve({ '/robots.txt': route, '/': 'x' })
  expect((await crawled(site.url(), { retries: 1 })).codes()).toEqual(codes)
  expect(site.paths()).toEqual(codes.length ? [] : ['/'])
})

test('a host that waits holds no slot', async () => {
  const slow = await serve({ '*': sequence(status(429, { 'retry-after': '2' }), 'x') }, '127.0.0.2')
  const site = await serve(fan(5))
  const { pages } = await crawled([slow.url(), site.url()], { concurrency: 1, retries: 1 })
  expect(pages.at(-1)).toMatchObject({ url: slow.url(), status: 200, attempts: [{ code: 'bad-response' }] })
  expect(slow.gaps()[0]).toBeGreaterThan(1950)
})

test('a 503 without Retry-After pauses the whole host, which then recovers', async () => {
  const site = await serve({ ...fan(8), '/0': status(503) })
  const { pages } = await crawled(site.url(), { perHost: 1 })
  expect(site.gaps()[1]).toBeGreaterThan(450)
  expect(pages.filter(({ outcome }) => outcome === 'ok')).toHaveLength(8)
})

test.each([
  ['Retry-After', { '/': status(429, { 'retry-after': '61' }) }],
  ['Crawl-delay', { '/robots.txt': plain('User-agent: *\nCrawl-delay: 61'), '/': 'x' }],
])('a %s beyond maxWait gives up on the host', async (cause, routes) => {
  const site = await serve(routes)
  const { page } = await crawled([site.url(), site.url('/a')], { perHost: 1, maxWaitMs: 60_000, retries: 2 })
  expect(site.paths()).toEqual(['/'])
  const error = { code: 'wait-too-long', message: expect.stringContaining(cause) }
  expect(page(site.url('/a'))).toMatchObject({ outcome: 'skipped', error })
})

test('Retry-After is seconds, or a date by the clock of the server', () => {
  const wait = (value) => retryAfterMs({ headers: { 'retry-after': value, date: 'Mon, 01 Jan 2001 00:00:00 GMT' } })
  const values = ['3', '3, 3', 'Mon, 01 Jan 2001 00:00:05 GMT', '0', 'soon', 'Sun, 31 Dec 2000 00:00:00 GMT']
  expect(values.map(wait)).toEqual([3000, 3000, 5000, undefined, undefined, undefined])
})

test.each([false, true])('a host that goes down fails its queue with the cause (noRobots: %s)', async (noRobots) => {
  const site = await serve({ ...fan(300), '/0': () => site.stop() })
  const { pages } = await crawled(site.url(), { delayMs: 300, noRobots })
  expect(pages.filter(({ outcome, error }) => outcome === 'failed' && error.code === 'connection')).toHaveLength(300)
  expect(pages.filter(({ fetchedAt }) => fetchedAt).length).toBeLessThan(10)
})

test('a run of URLs that drop the connection does not condemn their host', async () => {
  const site = await serve({ ...fan(12, hangUp), '/11': 'x' })
  expect((await crawled(site.url(), { perHost: 1 })).page(site.url('/11')).outcome).toBe('ok')
})

test('a failure that may pass is tried again, but never a POST', async () => {
  const site = await serve({ '/a': sequence(status(502), 'x'), '/b': status(500), '/gone': status(404) })
  const seeds = [site.url('/a'), site.url('/gone'), { url: site.url('/b'), method: 'POST', body: 'x' }]
  const { pages, page } = await crawled(seeds, { retries: 2 })
  expect(site.paths().sort()).toEqual(['/a', '/a', '/b', '/gone'])
  expect([pages.length, page(site.url('/a')).attempts.length]).toEqual([3, 1])
})

test('a higher priority goes first, from a seed, the hook or preferExt', async () => {
  const site = await serve({ '/': anchors('/a', '/b.pdf', '/c'), '*': 'x' })
  const priority = (job) => (job.url.endsWith('/c') ? 5 : undefined)
  const seeds = [site.url(), { url: site.url('/last'), priority: -1 }]
  site.routes['/'] = late(50, site.routes['/'])
  await crawled(seeds, { delayMs: 400, preferExt: 'pdf', priority })
  expect(site.paths().filter((path) => path !== '/last')).toEqual(['/', '/c', '/b.pdf', '/a'])
  expect(site.paths().indexOf('/last')).toBeGreaterThan(0)
})

test('a page limit bounds the URLs that are tried, retries or not', async () => {
  const site = await serve(fan(30, status(500)))
  const { pages } = await crawled(site.url(), { maxPages: 3, retries: 1 })
  expect([pages.length, site.paths().sort()]).toEqual([3, ['/', '/0', '/0', '/1', '/1']])
})

test('a job that waited for robots.txt heeds a pause that came meanwhile', async () => {
  const first = await serve({ '/': status(429, { 'retry-after': '2' }) })
  const second = await serve({ '/robots.txt': late(1000, status(404)), '/': 'x' })
  await crawled([first.url(), second.url()])
  expect(second.pages()[0].at - first.pages()[0].at).toBeGreaterThan(1950)
})

test.each([false, true])('priorities hold among the first seeds (noRobots: %s)', async (noRobots) => {
  const site = await serve({ '*': 'x' })
  await crawled(
    range(4).map((priority) => ({ url: site.url(`/${priority}`), priority })),
    { concurrency: 1, noRobots },
  )
  expect(site.paths()).toEqual(['/3', '/2', '/1', '/0'])
})

test('a host that gives nothing but 503 is given up after maxWait', async () => {
  const site = await serve(fan(40, status(503)))
  const { pages } = await crawled(site.url(), { maxWaitMs: 1200, perHost: 1 })
  expect(pages).toHaveLength(41)
  expect(site.paths().length).toBeLessThan(8)
})
