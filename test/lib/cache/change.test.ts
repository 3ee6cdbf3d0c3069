import { expect, test } from 'vitest'
import { moved, send, status } from '../../support/site.js'
import { fresh, setup, tagged } from './setup.js'

const changes = (responses) => responses.map(({ change }) => change)

function brokenOff(_request, response) {
  response.writeHead(200, { 'content-length': 100, etag: '"2"', 'cache-control': 'max-age=3600' })
  response.write('part', () => response.socket.end())
}

test.each([
  ['the body counts', ['a', 'a', 'b', 'a'], ['new', 'same', 'changed', 'changed']],
  ['a new ETag alone is no change', [tagged('a', '"1"'), tagged('a', '"2"')], ['new', 'same']],
  ['a redirect goes by its target', [moved('/a'), moved('/a'), moved('/b')], ['new', 'same', 'changed']],
  ['a page fails and recovers', ['a', status(500), status(500), 'a'], ['new', 'changed', 'same', 'changed']],
  ["an error's text is no change", [send('id 1', { status: 404 }), send('id 2', { status: 404 })], ['new', 'same']],
  ['a broken transfer says nothing', [tagged('a', '"1"'), brokenOff, tagged('', '"1"')], ['new', undefined, 'same']],
])('%s', async (_name, routes, expected) => {
  const { crawlEach } = await setup()
  expect(changes(await crawlEach(routes))).toEqual(expected)
})

test('without a body, the validators and the length count', async () => {
  const { crawlEach } = await setup()
  const routes = [tagged('a', '"1"'), tagged('a', '"1"'), tagged('b', '"2"'), 'c', 'cc']
  expect(changes(await crawlEach(routes, { limit: () => 0 }))).toEqual(['new', 'same', 'changed', 'changed', 'changed'])
})

test('a body that is cut short goes by the part that was read', async () => {
  const { crawlEach } = await setup()
  expect(changes(await crawlEach(['aaaa', 'aaaa', 'baaa'], { limit: () => 2 }))).toEqual(['new', 'same', 'changed'])
})

test('changedAt moves only with a change', async () => {
  const { crawlEach } = await setup()
  const [first, second, third] = (await crawlEach(['a', 'a', 'b'])).map(({ changedAt }) => changedAt)
  expect(second).toBe(first)
  expect(Date.parse(third)).toBeGreaterThan(Date.parse(first))
})

test.each([
  ['downloaded', (body) => body],
  ['revalidated', (body) => tagged(body, `"${body}"`)],
  ['fresh', fresh],
])('a page that one crawl sees twice, %s, reports the same both times', async (_name, route) => {
  const { crawlEach } = await setup()
  const [first, again] = await crawlEach([route('a'), route('a')], {}, { crawlId: '1' })
  const [second] = await crawlEach([route('b')], {}, { crawlId: '2', refresh: true })
  const [resumed] = await crawlEach([route('b')], {}, { crawlId: '2' })
  expect(changes([first, again, second, resumed])).toEqual(['new', 'new', 'changed', 'changed'])
  expect([again.changedAt, resumed.changedAt]).toEqual([first.changedAt, second.changedAt])
})

test('a 503 that a retry gets past is no change', async () => {
  const { crawlEach } = await setup()
  const [first] = await crawlEach([tagged('a', '"1"')])
  const [, retried] = await crawlEach([status(503), tagged('a', '"1"')], {}, { crawlId: '2' })
  expect(retried).toMatchObject({ change: 'same', changedAt: first.changedAt })
})
