import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, test, vi } from 'vitest'
import { filesIn, fresh, tagged } from '../lib/cache/setup.js'
import { COMMAND, millrace, parseLines, start, tempFolder } from '../support/command.js'
import { anchors, late, moved, pyramid, range, sequence, serve, status } from '../support/site.js'

const summary = ({ records }) =>
  records.map(({ url, status, change }) => [new URL(url).pathname, status, change]).sort()
const lasting = ({ fetchedAt, elapsedMs, change, ...record }) => record

async function cached(routes) {
  const site = await serve(routes)
  const folder = tempFolder()
  const args = ['--cache', folder, site.url()]
  return { site, folder, args, crawl: (...flags) => millrace([...flags, ...args]) }
}

test('an unchanged page gives the record that it gave before, and its links are followed', async () => {
  const { site, crawl } = await cached({ '/': tagged(`<title>Top</title>${anchors('/a')}`, '"1"'), '/a': fresh('a') })
  const first = await crawl('--with', 'body')
  const second = await crawl('--with', 'body')
  expect(second.records.map(lasting)).toEqual(first.records.map(lasting))
  expect([...first.records, ...second.records].map(({ change }) => change)).toEqual(['new', 'new', 'same', 'same'])
  expect(site.paths()).toEqual(['/', '/a', '/'])
})

test('--changed-only prints what is new, changed, now failing or back', async () => {
  const { site, crawl } = await cached({
    '/': tagged(anchors('/same', '/edited', '/gone', '/back', '/moved'), '"1"'),
    '/same': 'same',
    '/edited': sequence('before', anchors('/new')),
    '/gone': sequence('here', status(404)),
    '/back': sequence(status(500), 'back'),
    '/moved': moved('/same'),
    '/new': 'new',
  })
  await crawl()
  expect(summary(await crawl('--changed-only'))).toEqual([
    ['/back', 200, 'changed'],
    ['/edited', 200, 'changed'],
    ['/gone', 404, 'changed'],
    ['/new', 200, 'new'],
  ])
  expect(await crawl('--changed-only')).toMatchObject({ code: 0, records: [] })
  expect(site.paths().filter((path) => path === '/new')).toHaveLength(2)
})

test('--refresh downloads a fresh page again', async () => {
  const { crawl } = await cached({ '/': sequence(fresh('one'), fresh('two')) })
  await crawl()
  expect(summary(await crawl())).toEqual([['/', 200, 'same']])
  expect(summary(await crawl('--refresh'))).toEqual([['/', 200, 'changed']])
})

test.each([
  ['--language', 'de', 'fr'],
  ['--user', 'ann:secret', 'bob:secret'],
  ['--header', 'X-Key: secret-1', 'X-Key: secret-2'],
])('another %s does not get the stored page', async (flag, one, other) => {
  const { site, folder, crawl } = await cached({ '/': fresh('page', { vary: 'Accept-Language' }) })
  for (const value of [one, one, other]) expect(await crawl(flag, value)).toMatchObject({ code: 0 })
  expect(site.paths()).toHaveLength(2)
  for (const path of filesIn(folder)) expect(readFileSync(path, 'utf8')).not.toContain('secret')
})

test('after kill -9, the resumed crawl reports every page as new', async () => {
  const { site, args } = await cached(pyramid(60, (page) => late(10, tagged(page, '"1"'))))
  const work = tempFolder()
  const resumable = ['--state', join(work, 'state'), '--output', join(work, 'out.jsonl'), ...args]
  const killed = start(resumable)
  await vi.waitUntil(() => site.paths().length > 20, { timeout: 30_000, interval: 5 })
  killed.child.kill('SIGKILL')
  await killed.ended
  await millrace(resumable)
  const records = parseLines(readFileSync(join(work, 'out.jsonl'), 'utf8'))
  expect(records.map(({ change }) => change)).toEqual(Array(60).fill('new'))
})

test('two processes can fill one cache', async () => {
  const { site, crawl } = await cached(pyramid(60, fresh))
  expect(await Promise.all([crawl(), crawl()])).toMatchObject([{ code: 0 }, { code: 0 }])
  const asked = site.paths().length
  expect((await crawl()).records.map(({ change }) => change)).toEqual(Array(60).fill('same'))
  expect(site.paths()).toHaveLength(asked)
})

test('a disk that takes no more ends the crawl with 1, and leaves a cache that works', async () => {
  const { folder, args, crawl } = await cached({ '/': fresh('x'.repeat(50_000)) })
  const child = spawn('sh', ['-c', 'ulimit -f 8 && exec "$@"', 'sh', process.execPath, COMMAND, ...args], { env: {} })
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')])
  expect([code, stderr]).toEqual([1, expect.stringContaining('Cannot use the cache')])
  expect(filesIn(folder)).toHaveLength(1)
  expect(summary(await crawl())).toEqual([['/', 200, 'new']])
})

test('a lack of file descriptors fails no page', async () => {
  const site = await serve({ '*': tagged('page', '"1"') })
  const seeds = range(150).map((index) => site.url(`/${index}`))
  const args = [process.execPath, COMMAND, '--delay', '0', '--per-host', '64', '--cache', tempFolder(), ...seeds]
  for (const change of ['new', 'same']) {
    const child = spawn('sh', ['-c', 'ulimit -n 64 && exec "$@"', 'sh', ...args], { env: {} })
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
    expect(code, stderr).toBe(0)
    expect(parseLines(stdout)).toMatchObject(Array(150).fill({ status: 200, change }))
  }
})
