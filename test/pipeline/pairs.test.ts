// Features in pairs, which is where they break: a state, a cache or a proxy with the rest.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { readWarc } from '../lib/archive/support.js'
import { millrace, parseLines, start, tempFolder } from '../support/command.js'
import { crawled } from '../support/crawl.js'
import { contentsOf, pathOf, pathsOf, urlset } from '../support/pairs.js'
import { anchors, answer, moved, plain, pyramid, range, send, serve, status } from '../support/site.js'

/** A page with an ETag, which is answered with 304 to those who have it. */
function tagged(body, headers = {}) {
  const etag = `"${body.length}"`
  return (request, response) =>
    answer(
      request.headers['if-none-match'] === etag ? status(304, { etag }) : send(body, { etag, ...headers }),
      request,
      response,
    )
}

async function archived(file) {
  const records = await readWarc(file)
  return records.filter(({ type, url }) => ['response', 'revisit'].includes(type) && pathOf(url) !== '/robots.txt')
}

describe('a state', () => {
  test('with a cache, a WARC and a mirror has each page once after kills, and still knows what changed', async () => {
    let onRequest = () => {}
    const watched = (page) => (request, response) => {
      onRequest()
      tagged(page)(request, response)
    }
    const bodies = pyramid(60)
    const site = await serve(pyramid(60, watched))
    const [cache, folder] = [tempFolder(), tempFolder()]
    await crawled(site.url(), { cache })
    for (const path of ['/1', '/20', '/59']) {
      bodies[path] += 'news'
      site.routes[path] = watched(bodies[path])
    }

    const outputs = ['state', 'mirror', 'warc', 'output'].flatMap((name) => [`--${name}`, join(folder, name)])
    const args = [site.url(), '--cache', cache, '--delay', '10ms', ...outputs]
    for (let requests of [4, 30, 25]) {
      const { child, ended } = start(args)
      onRequest = () => --requests === 0 && child.kill('SIGKILL')
      expect((await ended).code).toBeNull()
    }
    expect((await millrace(args)).code).toBe(0)

    const records = parseLines(readFileSync(join(folder, 'output'), 'utf8'))
    const exchanges = await archived(join(folder, 'warc'))
    expect([pathsOf(records), pathsOf(exchanges)]).toEqual(Array(2).fill(Object.keys(bodies).sort()))
    expect(pathsOf(records.filter(({ change }) => change !== 'same'))).toEqual(['/1', '/20', '/59'])
    expect(exchanges.map(({ payload }) => `${payload}`).sort()).toEqual(Object.values(bodies).sort())
    expect(contentsOf(join(folder, 'mirror'))).toEqual(Object.values(bodies).sort())
  })

  test('in slices reads each sitemap once, and keeps redirects, assets and external links what they are', async () => {
    const other = await serve({ '/out': anchors('/beyond') })
    const site = await serve({
      '/': `<link rel=stylesheet href=/old.css>${anchors(other.url('/out'))}`,
      '/old.css': moved('/new.css'),
      '/new.css': send('a { background: url(i.png) }', { type: 'text/css' }),
      '*': anchors('/deep'),
    })
    site.routes['/sitemap.xml'] = urlset([site.url('/listed')])
    const options = { state: tempFolder(), sitemaps: true, assets: true, external: true, depth: 1 }
    for (const slice of range(9)) await crawled(site.url(), { ...options, maxPages: slice + 1 })
    expect(site.paths().sort()).toEqual(['/', '/i.png', '/listed', '/new.css', '/old.css', '/sitemap.xml'])
    expect(other.paths()).toEqual(['/out'])
  })

  test('with --scratch is a new crawl to the cache', async () => {
    const site = await serve({ '/': tagged('a') })
    const options = { state: tempFolder(), cache: tempFolder(), scratch: true }
    const changeOf = async () => (await crawled(site.url(), options)).pages[0].change
    expect([await changeOf(), await changeOf()]).toEqual(['new', 'same'])
  })
})

describe('a cache', () => {
  test('with --changed-only archives and saves only the news, wherever it is linked from', async () => {
    const site = await serve({ '/': tagged(anchors('/a', '/b')), '/a': tagged('a'), '/b': tagged('b') })
    const [cache, mirror, warc] = [tempFolder(), tempFolder(), join(tempFolder(), 'a.warc.gz')]
    await crawled(site.url(), { cache })
    site.routes['/b'] = tagged('news')
    const { pages } = await crawled(site.url(), { cache, changedOnly: true, mirror, warc })
    expect([pathsOf(pages), pathsOf(await archived(warc)), contentsOf(mirror)]).toEqual([['/b'], ['/b'], ['news']])
  })

  test('updates a converted mirror, whose links stay local, and refuses to with --changed-only', async () => {
    const site = await serve({ '/': tagged(anchors('/a', '/b')), '/a': tagged('a'), '/b': tagged('b') })
    const options = { cache: tempFolder(), mirror: tempFolder(), convertLinks: true }
    await crawled(site.url(), options)
    site.routes['/b'] = tagged(anchors('/a'))
    await crawled(site.url(), options)
    expect(contentsOf(options.mirror)).toEqual([anchors('a.html'), anchors('a.html', 'b.html'), 'a'].sort())
    await expect(crawled(site.url(), { ...options, changedOnly: true })).rejects.toThrow('--convert-links')
  })

  test('that was filled without bodies gives a WARC all of them, fresh or revalidated', async () => {
    const fresh = { 'cache-control': 'max-age=600' }
    const site = await serve({
      '/': tagged(anchors('/zipped', '/a.pdf', '/old', '/gone')),
      '/zipped': send(gzipSync('zipped'), { 'content-encoding': 'gzip', ...fresh }),
      '/a.pdf': tagged('%PDF', { type: 'application/pdf', ...fresh }),
      '/old': send('moved', { status: 301, location: '/', ...fresh }),
      '/gone': send('gone', { status: 404, ...fresh }),
    })
    const [cache, warc] = [tempFolder(), join(tempFolder(), 'a.warc.gz')]
    await crawled(site.url(), { cache })
    const { pages } = await crawled(site.url(), { cache, warc })
    const exchanges = await archived(warc)
    expect(pages.map(({ change }) => change)).toEqual(Array(5).fill('same'))
    expect(exchanges.map(({ head, payload }) => `${head.slice(9, 12)} ${payload}`).sort()).toEqual([
      '200 %PDF',
      `200 ${anchors('/zipped', '/a.pdf', '/old', '/gone')}`,
      '200 zipped',
      '301 moved',
      '404 gone',
    ])
  })

  test('holds a stored page to a smaller --max-body, and fetches the rest for a larger one', async () => {
    const site = await serve({ '/': tagged('x'.repeat(5000), { 'cache-control': 'max-age=600' }) })
    const cache = tempFolder()
    const seen = []
    for (const maxBody of [100, 9000, 100, 9000]) seen.push(...(await crawled(site.url(), { cache, maxBody })).pages)
    expect(seen.map(({ bytes }) => bytes)).toEqual([100, 5000, 100, 5000])
    expect(seen.map(({ change }) => change)).toEqual(['new', 'same', 'same', 'same'])
  })

  test('gives no fresh page that robots.txt or the guard now forbids', async () => {
    const site = await serve({ '/': tagged('a', { 'cache-control': 'max-age=600' }) })
    const cache = tempFolder()
    await crawled(site.url(), { cache })
    const guarded = await crawled(site.url(), { cache, private: 'deny', noRobots: true })
    site.routes['/robots.txt'] = plain('User-agent: *\nDisallow: /')
    expect([guarded.codes(), (await crawled(site.url(), { cache })).codes()]).toEqual([['private-address'], ['robots']])
  })

  test('ends a redirect that sets a cookie and returns, in each crawl', async () => {
    const site = await serve({
      '/': (request, response) => answer(request.headers.cookie ? 'in' : moved('/enter'), request, response),
      '/enter': status(302, { location: '/', 'set-cookie': 'a=1' }),
    })
    const cache = tempFolder()
    for (const _ of range(2)) {
      const { pages } = await crawled(site.url(), { cache })
      expect(pages.map(({ outcome }) => outcome)).toEqual(['redirect', 'redirect', 'ok'])
    }
  })
})

describe('a proxy', () => {
  // The proxy is a site whose routes are absolute URLs, so it dials nothing.
  const robots = plain('User-agent: *\nDisallow: /secret\nSitemap: http://a.test/map.xml')

  test('carries robots.txt and sitemaps too, and the WARC has none of its password', async () => {
    const proxy = await serve({
      'http://a.test/robots.txt': robots,
      'http://a.test/map.xml': urlset(['http://a.test/secret', 'http://a.test/listed']),
      '*': 'page',
    })
    const warc = join(tempFolder(), 'a.warc.gz')
    const options = { proxy: `http://me:pw@127.0.0.1:${proxy.port}`, sitemaps: true, warc }
    expect((await crawled('http://a.test/', options)).codes()).toEqual(['robots'])
    expect(proxy.paths().map(pathOf).sort()).toEqual(['/', '/listed', '/map.xml', '/robots.txt'])
    expect(proxy.log.filter(({ headers }) => !headers['proxy-authorization'])).toEqual([])
    expect((await readWarc(warc)).filter(({ block }) => /proxy-authorization/i.test(block))).toEqual([])
  })

  test('is not asked for a private address, by a link, an asset, a redirect or a sitemap', async () => {
    const inner = await serve({ '*': 'inner' })
    const named = (host) => `http://${host}:${inner.port}/`
    const proxy = await serve({
      'http://a.test/robots.txt': plain(`Sitemap: ${inner.url('/map.xml')}`),
      'http://a.test/': `<img src=${inner.url('/i.png')}>${anchors('/old', named('localhost'), named('inner.test'))}`,
      'http://a.test/old': moved(inner.url('/new')),
    })
    const options = { scope: 'any', assets: true, sitemaps: true, resolve: { 'inner.test': '127.0.0.1' } }
    const { codes } = await crawled('http://a.test/', { proxy: proxy.url(), ...options })
    expect(codes()).toEqual(Array(5).fill('private-address'))
    expect([inner.log, proxy.paths().filter((url) => !url.startsWith('http://a.test/'))]).toEqual([[], []])
  })

  test('is not asked for the private address that robots.txt redirects to', async () => {
    const inner = await serve({ '/robots.txt': robots })
    const proxy = await serve({ 'http://a.test/robots.txt': moved(inner.url('/robots.txt')), '*': 'page' })
    await crawled('http://a.test/', { proxy: proxy.url() })
    expect(proxy.paths()).toContain('http://a.test/robots.txt')
    expect([inner.log, proxy.paths().includes(inner.url('/robots.txt'))]).toEqual([[], false])
  })

  test('that is down is the cause, and not robots.txt', async () => {
    const proxy = await serve({})
    proxy.stop()
    expect((await crawled('http://a.test/', { proxy: proxy.url() })).codes()).toEqual(['proxy'])
  })
})
