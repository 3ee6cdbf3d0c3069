import { execFileSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { tempFolder } from '../../../support/command.js'
import { connect } from '../support/client.js'

async function start() {
  const top = tempFolder()
  for (const name of [
    'secret.html',
    'site2/a.html',
    'site/index.html',
    'site/a b.CSS',
    'site/list/<é>#.txt',
    'site/list/.env',
    'site/list/sub/x',
  ]) {
    mkdirSync(dirname(join(top, name)), { recursive: true })
    writeFileSync(join(top, name), name)
  }
  const links = { 'site/out.html': 'secret.html', 'site/up': '.', 'site/in.html': 'site/index.html', alias: 'site' }
  for (const [name, target] of Object.entries(links)) symlinkSync(join(top, target), join(top, name))
  const { get } = await connect({ allowFile: true })
  const url = (path) => new URL(path, pathToFileURL(join(top, 'site/'))).href
  return { top, url, get: (path, more) => get(url(path), { seed: url('index.html'), ...more }) }
}

test.each([
  ['index.html', 'text/html', 'site/index.html'],
  ['./?query', 'text/html', 'site/index.html'],
  ['in.html', 'text/html', 'site/index.html'],
  ['a%20b.CSS', 'text/css', 'site/a b.CSS'],
  ['list/sub/x', undefined, 'site/list/sub/x'],
])('%s is served as %s', async (path, type, text) => {
  const response = await (await start()).get(path)
  expect([response.status, response.head.headers['content-type'], response.text]).toEqual([200, type, text])
})

test('a folder redirects to its slash, and lists its files when it has no index', async () => {
  const { get, url } = await start()
  expect((await get('list')).head).toMatchObject({ status: 301, headers: { location: url('list/') } })
  expect((await get('list/')).text.match(/(?<=href=")[^"]*/g)).toEqual(['%3C%C3%A9%3E%23.txt', 'sub/'])
  expect((await get('list/%3C%C3%A9%3E%23.txt')).status).toBe(200)
})

test('a missing file is 404, a FIFO 403 and a PUT 405', async () => {
  const { get, top, url } = await start()
  execFileSync('mkfifo', [join(top, 'site/pipe')])
  const responses = [
    get('missing'),
    get('index.html/x'),
    get('gone/', { seed: url('gone/') }),
    get('pipe'),
    get('./', { method: 'PUT' }),
  ]
  expect((await Promise.all(responses)).map(({ status }) => status)).toEqual([404, 404, 404, 403, 405])
})

test.each([
  '../secret.html',
  '../missing',
  '../site2/a.html',
  'out.html',
  'up/secret.html',
  'up/',
  '%2e%2e/secret.html',
])('%s is outside the folder', async (path) => {
  expect(await (await start()).get(path)).toMatchObject({
    status: undefined,
    error: { message: expect.stringMatching(/outside the seed's folder/) },
  })
})

test.each(['..%2Fsecret.html', 'index.html%00'])('%s is not a path', async (path) => {
  expect((await (await start()).get(path)).error.code).toBe('invalid-url')
})

test('a seed may be a folder without its slash, or lie behind a link', async () => {
  const { get, url } = await start()
  expect((await get('../secret.html', { seed: url('../site') })).error.code).toBe('private-address')
  expect((await get('../alias/index.html', { seed: url('../alias') })).status).toBe(200)
})

test('nothing is read without a file: seed, or without allowFile', async () => {
  const { get, url } = await start()
  for (const seed of [undefined, 'http://a.test/'])
    expect((await get('index.html', { seed })).error.code).toBe('private-address')
  const { error } = await (await connect()).get(url('index.html'), { seed: url('./') })
  expect(error).toEqual({ code: 'unsupported-scheme', message: expect.stringContaining('--allow-file') })
})
