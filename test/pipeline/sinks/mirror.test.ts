import { randomBytes } from 'node:crypto'
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { filesIn } from '../../lib/archive/support.js'
import { CHROMIUM, openTab } from '../../support/browser.js'
import { millrace, tempFolder } from '../../support/command.js'
import { anchors, moved, send, serve } from '../../support/site.js'

const read = (path) => readFileSync(path, 'utf8')

test('every page has a file of its own, and nothing else is saved', async () => {
  const paths = ['/blog', '/blog/', '/blog/index.html', '/blog/post', '/Blog', '/blog?a', '/blog?A', '/..%2F..%2Fout']
  const pages = Object.fromEntries(paths.map((path) => [path, `this is ${path}`]))
  const site = await serve({ '/': anchors(paths, '/missing', '/moved'), '/moved': moved('/blog'), ...pages })
  const folder = tempFolder()
  const { code, record } = await millrace([site.url(), '--mirror', folder])
  expect(code).toBe(0)
  for (const path of paths) expect(read(record(site.url(path)).file)).toBe(pages[path])
  expect(record(site.url('/blog/post')).file).toBe(join(folder, `127.0.0.1_${site.port}/blog/post.html`))
  expect(Object.keys(filesIn(folder))).toHaveLength(paths.length + 1)
})

test('a large, compressed body is saved decoded, with the time of the server', async () => {
  const [content, modified] = [randomBytes(12_000_000), new Date('2001-02-03T04:05:06Z')]
  const headers = { type: 'video/mp4', 'content-encoding': 'gzip', 'last-modified': modified.toUTCString() }
  const site = await serve({ '/film': send(gzipSync(content, { level: 0 }), headers) })
  const { records } = await millrace([site.url('/film'), '--mirror', tempFolder(), '--max-body', '20MB'])
  expect(readFileSync(records[0].file).equals(content)).toBe(true)
  expect(statSync(records[0].file).mtime).toEqual(modified)
})

test('part of a body is no file', async () => {
  const site = await serve({ '/big': 'x'.repeat(5000), '/part': send('x', { status: 206 }) })
  const folder = tempFolder()
  const { record, stderr } = await millrace([
    site.url('/big'),
    site.url('/part'),
    '--mirror',
    folder,
    '--max-body',
    '2kB',
  ])
  expect(record(site.url('/big')).error.code).toBe('too-big')
  expect(record(site.url('/part')).error.code).toBe('save')
  expect(stderr).toMatch(/--mirror leaves out .*--max-body/)
  expect(filesIn(folder)).toEqual({})
})

test('requests that share a URL do not share a file', async () => {
  const echo = async (request, response) =>
    send(`${request.method} ${request.headers['x-v']} ${await request.toArray()}`)(request, response)
  const site = await serve({ '/': echo })
  const seeds = [{}, { headers: { 'x-v': '1' } }, { method: 'POST', body: 'a' }, { method: 'POST', body: 'b' }]
  const stdin = [...seeds, { method: 'HEAD' }].map((seed) => JSON.stringify({ url: site.url(), ...seed })).join('\n')
  const folder = tempFolder()
  await millrace(['--mirror', folder], { stdin })
  expect(new Set(Object.values(filesIn(folder))).size).toBe(seeds.length)
  expect(Object.keys(filesIn(folder))).toHaveLength(seeds.length)
})

test('a page that cannot be saved gets an error, and the crawl goes on', async () => {
  const folder = tempFolder()
  const site = await serve({ '/': anchors('/a/1'), '/a/1': anchors('/a/2'), '/b': 'b' })
  site.routes['/a/2'] = (request, response) => {
    const blocked = join(folder, `127.0.0.1_${site.port}/a/2.html`)
    mkdirSync(blocked, { recursive: true })
    send(anchors('/b'))(request, response)
  }
  const { code, record } = await millrace([site.url(), '--mirror', folder])
  expect(code).toBe(0)
  expect(record(site.url('/a/2')).error).toMatchObject({ code: 'save', message: expect.stringContaining('--mirror') })
  expect(record(site.url('/a/2')).file).toBeUndefined()
  expect(Object.keys(filesIn(folder))).toHaveLength(3)
})

test.each(['--mirror', '--save'])('%s into a file stops before the first request', async (flag) => {
  const [site, file] = [await serve({}), join(tempFolder(), 'file')]
  writeFileSync(file, '')
  const { code, stderr } = await millrace([site.url(), flag, file])
  expect([code, site.log.length]).toEqual([1, 0])
  expect(stderr).toContain(`${flag} ${file}`)
})

describe('--convert-links', () => {
  test('a crawl in slices can be browsed after each, and ends as an unbroken one', async () => {
    const site = await serve({ '/': anchors('/a/b', '/c'), '/a/b': anchors('/', '/c', '/gone'), '/c': anchors('/a/b') })
    const [whole, sliced, state] = [tempFolder(), tempFolder(), tempFolder()]
    await millrace([site.url(), '--mirror', whole, '--convert-links'])
    const slice = (pages) =>
      millrace([site.url(), '--mirror', sliced, '--convert-links', '--state', state, '--max-pages', pages])
    const { file } = (await slice('1')).records[0]
    expect(read(file)).toBe(anchors(site.url('/a/b'), site.url('/c')))
    await slice('2')
    await slice('9')
    expect(read(file)).toBe(anchors('a/b.html', 'c.html'))
    expect(filesIn(sliced)).toEqual(filesIn(whole))
  })

  test.skipIf(!CHROMIUM)('the copy works in Chromium from disk, with the server stopped', async () => {
    const image = send('<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>', { type: 'image/svg+xml' })
    const css = (text) => send(text, { type: 'text/css; charset=utf-8' })
    const cdn = await serve({ '/app': send('document.title = "ran"', { type: 'text/javascript' }) }, '127.0.0.2')
    const home = `<!doctype html><head><base href="/static/">
      <link rel=stylesheet href="style?v=1&amp;x=%2F" integrity="sha256-${'A'.repeat(43)}=" crossorigin>
      <script src="${cdn.url('/app')}" crossorigin=anonymous></script></head>
      <h1>\xcf\xf0\xe8\xe2\xe5\xf2</h1><img src="one%20(1)"><img srcset="/Logo?w=1 1x, /logo?w=1 2x">
      <a href="../old">go</a>`
    const site = await serve({
      '/': send(Buffer.from(home, 'latin1'), { type: 'text/html; charset=windows-1251' }),
      '/static/style?v=1&x=%2F': css('@import "/more.php"; h1 { background: url(/back) }'),
      '/more.php': css('h1::after { content: "→" }'),
      '/old': moved('/docs/caf%C3%A9#part'),
      '/docs/caf%C3%A9': '<h1 id=part>there</h1><a href="/">home</a>',
      '*': image,
    })
    const flags = ['--mirror', tempFolder(), '--assets', '--convert-links', '--scope', 'any', '--private', 'allow']
    const { record } = await millrace([site.url(), ...flags])
    site.stop()
    cdn.stop()

    const tab = await openTab()
    const [loaded, failed] = [[], []]
    tab.on('requestfinished', (request) => loaded.push(request.url()))
    tab.on('requestfailed', (request) => failed.push(request.url()))
    await tab.goto(pathToFileURL(record(site.url()).file).href)
    expect(await tab.title()).toBe('ran')
    expect(await tab.textContent('h1')).toBe('Привет')
    expect(await tab.evaluate('document.compatMode')).toBe('CSS1Compat')
    expect(await tab.evaluate('[...document.images].map((image) => image.naturalWidth)')).toEqual([7, 7])
    expect(await tab.evaluate('getComputedStyle(document.querySelector("h1"), "::after").content')).toBe('"→"')
    await expect.poll(() => loaded, { timeout: 20_000 }).toContain(pathToFileURL(record(site.url('/back')).file).href)
    await tab.click('a')
    expect(await tab.textContent(':target')).toBe('there')
    await tab.click('a')
    await tab.waitForURL(/index\.html$/)
    expect(failed).toEqual([])
  })
})
