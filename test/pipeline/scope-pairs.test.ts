// The rules of scope and identity in pairs, with each other and with the sinks.
import { existsSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { filesIn } from '../lib/archive/support.js'
import { parseLines, tempFolder } from '../support/command.js'
import { crawled } from '../support/crawl.js'
import { contentsOf, pathOf, pathsOf, urlset } from '../support/pairs.js'
import { anchors, answer, moved, plain, range, send, serve } from '../support/site.js'

const ANY_HOST = { resolve: { '*': '127.0.0.1' }, private: 'allow' }

const byPath = (pages, field) => Object.fromEntries(pages.map((page) => [pathOf(page.url), page[field]]))
const pdf = (body) => send(body, { type: 'application/pdf' })

describe('--types', () => {
  test('with --max-body and --save keeps the whole matches, and tells of those that were cut', async () => {
    const site = await serve({
      '/': anchors('/small', '/large', '/a.png', '/gone.pdf', '/vague'),
      '/small': pdf('%PDF-small'),
      '/large': pdf('%PDF-'.repeat(1000)),
      '/vague': send('%PDF-vague', { type: 'application/octet-stream' }),
      '/a.png': send('image', { type: 'image/png' }),
    })
    const save = tempFolder()
    const { pages, warnings } = await crawled(site.url(), { types: 'application/pdf', maxBody: 1000, save })
    const { '00000/index.jsonl': index, ...files } = filesIn(save)
    expect(byPath(pages, 'truncated')).toEqual({ '/small': undefined, '/vague': undefined, '/large': true })
    expect([Object.values(files).sort(), parseLines(index).length]).toEqual([['%PDF-small', '%PDF-vague'], 2])
    expect(warnings).toEqual([expect.stringContaining('--max-body')])
  })

  test('with --sitemaps reads a sitemap that is no match and is over --max-body', async () => {
    const site = await serve({ '/': 'home', '*': pdf('%PDF-') })
    const listed = range(40).map((index) => site.url(`/${index}`))
    site.routes['/robots.txt'] = plain(`Sitemap: ${site.url('/map.gz')}`)
    site.routes['/map.gz'] = send(gzipSync(urlset(listed)), { type: 'application/gzip' })
    const { pages } = await crawled(site.url(), { types: 'application/pdf', maxBody: 100, sitemaps: true })
    expect(pages.map(({ url }) => url).sort()).toEqual(listed.sort())
  })

  test('with --assets, --no-dup and --mirror saves each image once, from pages and style sheets', async () => {
    const png = (body) => send(body, { type: 'image/png' })
    const site = await serve({
      '/': '<img src=a.png><img src=copy.png><link rel=stylesheet href=a.css>',
      '/a.css': send('a { background: url(b.png) }', { type: 'text/css' }),
      '/b.png': png('b'),
      '*': png('a'),
    })
    const mirror = tempFolder()
    const { pages } = await crawled(site.url(), { types: 'image/*', assets: true, noDup: true, mirror })
    expect([contentsOf(mirror), pages.map(({ file }) => existsSync(file))]).toEqual([
      ['a', 'b'],
      [true, true],
    ])
  })
})

describe('a folded identity', () => {
  const okIn = (pages) => pathsOf(pages.filter(({ outcome }) => outcome === 'ok'))

  test.each([
    [{ fold: 'index' }, '/a/', '/a/index.html'],
    [{ fold: 'index' }, '/a/index.html', '/a/'],
    [{ stripParam: 'sid' }, '/a', '/a?sid=1'],
    [{ fold: 'www' }, '/a', '//www.a.test:PORT/a'],
    [{ alias: 'b.test=a.test', scope: 'any' }, '/a', '//b.test:PORT/a'],
  ])('%j follows a redirect from %s to %s, once', async (options, from, to) => {
    const site = await serve({ '/': anchors(from), '/next': anchors(from) })
    const target = new URL(to.replace('PORT', site.port), `http://a.test:${site.port}`)
    site.routes['*'] = (request, response) => {
      const isThere = `http://${request.headers.host}${request.url}` === target.href
      answer(isThere ? anchors('/next', target) : moved(target.href), request, response)
    }
    const { pages } = await crawled(`http://a.test:${site.port}/`, { ...ANY_HOST, ...options })
    expect([okIn(pages), pages.length]).toEqual([['/', target.pathname, '/next'], 4])
  })

  test('loses no page that a redirect reaches by another of its names', async () => {
    const site = await serve({ '/': anchors('/a'), '/a': moved('/a/'), '/a/': moved('/a/index.php'), '*': 'there' })
    expect(okIn((await crawled(site.url(), { fold: 'index' })).pages)).toEqual(['/', '/a/index.php'])
  })

  test('ends a loop between two of its names at --max-redirects', async () => {
    const site = await serve({ '/': moved('/index.html'), '/index.html': moved('/') })
    expect((await crawled(site.url(), { fold: 'index', maxRedirects: 3 })).codes()).toEqual(['too-many-redirects'])
  })

  test('leads every name in a converted mirror to the one file', async () => {
    const site = await serve({ '/': anchors('/a/', '/a/index.php'), '/a/': moved('/a/index.php'), '*': 'there' })
    const mirror = tempFolder()
    await crawled(site.url(), { fold: 'index', mirror, convertLinks: true })
    expect(contentsOf(mirror)).toEqual([anchors('a/index.php.html', 'a/index.php.html'), 'there'])
  })
})

describe('--external', () => {
  test('with --assets and --depth checks the links within the depth, and nothing behind them', async () => {
    const other = await serve({
      '/a.css': send('a { background: url(b.png) }', { type: 'text/css' }),
      '/near': `<img src=/theirs.png>${anchors('/beyond')}`,
    })
    const site = await serve({
      '/': anchors('/last', other.url('/near')),
      '/last': `<link rel=stylesheet href=${other.url('/a.css')}>${anchors(other.url('/far'))}`,
    })
    await crawled(site.url(), { external: true, assets: true, depth: 1 })
    expect(other.paths().sort()).toEqual(['/a.css', '/b.png', '/near'])
  })

  test('does not cost a style sheet its images, where a link reached it first', async () => {
    const other = await serve({ '/a.css': send('a { background: url(b.png) }', { type: 'text/css' }) })
    const css = other.url('/a.css')
    const site = await serve({ '/': anchors(css, '/a'), '/a': `<link rel=stylesheet href=${css}>` })
    await crawled(site.url(), { external: true, assets: true })
    expect(other.paths()).toEqual(['/a.css', '/b.png'])
  })

  test("does not cost a seed's site its pages, where another seed's link reached them first", async () => {
    const other = await serve({ '/': anchors('/a'), '/a': anchors('/b'), '/b': anchors('/c'), '/c': 'end' })
    const site = await serve({ '/': anchors(other.url('/b')) })
    await crawled([site.url(), other.url()], { external: true })
    expect(other.paths().sort()).toEqual(['/', '/a', '/b', '/c'])
  })

  test('sends no credentials there', async () => {
    const other = await serve({ '/': 'out' })
    const site = await serve({ '/': anchors(other.url()) })
    await crawled(site.url(), { external: true, user: 'me:pw', header: { 'x-key': '1' } })
    const sent = ({ log }) => log.map(({ headers }) => 'authorization' in headers || 'x-key' in headers).at(-1)
    expect([sent(site), sent(other)]).toEqual([true, false])
  })
})

test('--no-links hides the links from the records, and not from the crawl or the mirror', async () => {
  const site = await serve({ '/': anchors('/a'), '/a': 'a' })
  const mirror = tempFolder()
  await crawled(site.url(), { noLinks: true, mirror, convertLinks: true })
  expect(contentsOf(mirror)).toEqual([anchors('a.html'), 'a'])
})

test('--sitemaps reads robots.txt for its sitemaps even with --no-robots', async () => {
  const site = await serve({ '*': 'page' })
  site.routes['/robots.txt'] = plain(`User-agent: *\nDisallow: /\nSitemap: ${site.url('/map.xml')}`)
  site.routes['/map.xml'] = urlset([site.url('/listed')])
  const { pages } = await crawled(site.url(), { sitemaps: true, noRobots: true })
  expect(pathsOf(pages)).toEqual(['/', '/listed', '/map.xml'])
})
