import fc from 'fast-check'
import { expect, test } from 'vitest'
import { crawled } from '../../support/crawl.js'
import { anchors, answer, late, moved, plain, range, send, serve } from '../../support/site.js'

test('the pages within a depth do not depend on which response comes first', async () => {
  const node = fc.record({
    links: fc.array(fc.nat(13), { minLength: 1, maxLength: 3 }),
    ms: fc.constantFrom(0, 0, 40),
    moves: fc.nat(5),
  })
  const property = fc.asyncProperty(fc.array(node, { minLength: 14, maxLength: 14 }), async (nodes) => {
    const isRedirect = (id) => id > 0 && nodes[id].moves === 0 && nodes[id].links[0] > id
    const routeOf = ({ links, ms }, id) =>
      late(ms, isRedirect(id) ? moved(`/${links[0]}`) : anchors(links.map((to) => `/${to}`)))
    const site = await serve(Object.fromEntries(nodes.map((one, id) => [`/${id}`, routeOf(one, id)])))
    const depths = new Map()
    const reach = (id, depth) => {
      if (depth > 3 || depths.get(id) <= depth) return
      depths.set(id, depth)
      if (isRedirect(id)) reach(nodes[id].links[0], depth)
      else for (const to of nodes[id].links) reach(to, depth + 1)
    }
    reach(0, 0)
    await crawled(site.url('/0'), { depth: 3, perHost: 8 })
    expect(site.paths().sort()).toEqual([...depths.keys()].map((id) => `/${id}`).sort())
  })
  await fc.assert(property, { seed: 6, numRuns: 40, endOnFailure: true })
})

test('a page that was fetched as an asset is followed once a link leads to it', async () => {
  const site = await serve({
    '/': `<object data="/x"></object>${anchors('/a')}`,
    '/a': late(100, anchors('/x')),
    '/x': anchors('/y'),
  })
  await crawled(site.url(), { assets: true })
  expect(site.paths().sort()).toEqual(['/', '/a', '/x', '/y'])
})

test('each seed has its own maxDepth', async () => {
  const site = await serve({ '/a': anchors('/a1'), '/b': anchors('/b1'), '/b1': anchors('/b2') })
  await crawled([site.url('/a'), { url: site.url('/b'), maxDepth: 1 }], { depth: 0 })
  expect(site.paths().sort()).toEqual(['/a', '/b', '/b1'])
})

test('every tag comes back, and every bad seed has a record and a warning', async () => {
  const site = await serve({ '/': 'x' })
  const url = site.url()
  const seeds = [{ url, tag: 1 }, { url, tag: 1 }, url, 'no good', 'no good', { url: 'ftp://a.test/', tag: 3 }, 7]
  const { pages, warnings } = await crawled(seeds)
  expect(pages.map(({ tag, error }) => `${error?.code ?? 'ok'} ${tag}`).sort()).toEqual([
    'duplicate-url 1',
    ...range(3).fill('invalid-url undefined'),
    'ok 1',
    'unsupported-scheme 3',
  ])
  expect(warnings.map((line) => line.match(/seed \d/)[0])).toEqual(['seed 4', 'seed 5', 'seed 7'])
})

test.each([false, true])('a seed with no scheme falls back on http (noRobots: %s)', async (noRobots) => {
  const site = await serve({ '/x': anchors('/y'), '/y': 'y' })
  const { pages } = await crawled({ url: `me:pw@127.0.0.1:${site.port}/x`, tag: 't' }, { noRobots, retries: 2 })
  expect(pages).toMatchObject([{ url: site.url('/x'), tag: 't', outcome: 'ok' }, { url: site.url('/y') }])
  expect(site.pages()[1].headers.authorization).toBe(`Basic ${btoa('me:pw')}`)
})

test('a method and a body are part of the identity, and a redirect turns POST into GET', async () => {
  const site = await serve({ '/form': moved('/done', 303), '/done': 'x' })
  const post = (body) => ({ url: site.url('/form'), method: 'POST', body })
  await crawled([post('a'), post('b'), post('a')], { perHost: 1 })
  expect(site.pages().map(({ method, path }) => `${method} ${path}`)).toEqual(['POST /form', 'POST /form', 'GET /done'])
})

test('a redirect between two folded spellings is followed, and one back to itself too', async () => {
  const gate = (request, response) =>
    answer(
      request.headers.cookie ? 'in' : send('', { status: 302, location: '/p', 'set-cookie': 'a=1' }),
      request,
      response,
    )
  const site = await serve({ '/': moved('/index.html'), '/index.html': anchors('/', '/p'), '/p': gate })
  await crawled(site.url(), { fold: 'index' })
  expect(site.paths()).toEqual(['/', '/index.html', '/p', '/p'])
})

test('the scope moves with the redirects of a seed, and with no others', async () => {
  const far = await serve({ '*': 'x' }, '127.0.0.3')
  const home = await serve({ '/': anchors('/out'), '/out': moved(far.url()) }, '127.0.0.2')
  const site = await serve({ '/': moved(home.url()) })
  const { page } = await crawled({ url: site.url(), tag: 1 }, { private: 'allow' })
  expect([home.paths(), far.log]).toEqual([['/', '/out'], []])
  expect(page(home.url())).toMatchObject({ depth: 0, tag: 1, initialUrl: site.url() })
  expect(page(home.url('/out')).tag).toBeUndefined()
})

test('an endless path ends in a trap record', async () => {
  const site = await serve({ '*': anchors('more/') })
  expect((await crawled(site.url())).codes()).toEqual(['trap'])
})

test('credentials and private addresses are for the hosts that seeds name', async () => {
  const other = await serve({ '*': 'x' }, '127.0.0.2')
  const site = await serve({ '/': anchors(other.url(), '/file'), '/file': moved('file:///etc/hostname') })
  expect((await crawled(site.url(), { scope: 'any', allowFile: true })).codes()).toEqual(['private-address'])
  expect(other.log).toEqual([])

  const { pages } = await crawled(site.url(), {
    scope: 'any',
    private: 'allow',
    user: 'me:secret',
    header: 'X-Key: secret',
  })
  expect(site.log.at(-1).headers).toMatchObject({ 'x-key': 'secret', authorization: `Basic ${btoa('me:secret')}` })
  expect(other.paths()).toEqual(['/'])
  expect(JSON.stringify([other.log, pages])).not.toMatch(/secret|authorization/)
})

test('the hooks canonical and include have their say', async () => {
  const site = await serve({ '/': anchors('/a', '/A', '/b'), '*': 'x' })
  await crawled(site.url(), { canonical: (url) => url.toLowerCase(), include: (job) => !job.url.endsWith('b') })
  expect(site.paths()).toEqual(['/', '/a'])
})

test('a sitemap has the scope that its seed ends up with', async () => {
  const home = await serve({ '*': 'x' }, '127.0.0.2')
  home.routes['/robots.txt'] = `Sitemap: ${home.url('/map.txt')}`
  home.routes['/map.txt'] = plain(home.url('/hidden'))
  const site = await serve({ '/': moved(home.url()), '/robots.txt': moved(home.url('/robots.txt')) })
  await crawled(site.url(), { sitemaps: true, private: 'allow' })
  expect(home.paths()).toEqual(['/', '/map.txt', '/hidden'])
})
