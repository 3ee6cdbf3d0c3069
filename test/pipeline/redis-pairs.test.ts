// A crawl on Redis with the other features. Its workers run in this process.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import net from 'node:net'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { filesIn, readWarc } from '../lib/archive/support.js'
import { parseLines, tempFolder } from '../support/command.js'
import { crawled } from '../support/crawl.js'
import { pathsOf, urlset } from '../support/pairs.js'
import { REDIS_SERVER, startRedis, until } from '../support/redis.js'
import { anchors, answer, late, plain, pyramid, range, send, serve } from '../support/site.js'

describe.skipIf(!REDIS_SERVER)('two workers on Redis', () => {
  async function newCrawl() {
    const redis = await startRedis()
    onTestFinished(redis.stop)
    return { state: redis.url, concurrency: 1 }
  }

  /** Both workers get the seeds. `own` has the options of each. */
  async function together(seeds, options, own = [{}, {}]) {
    const shared = { ...(await newCrawl()), ...options }
    const results = await Promise.all(own.map((mine) => crawled(seeds, { ...shared, ...mine })))
    return results.flatMap(({ pages }) => pages)
  }

  test('read each sitemap once, and count the depth from it', async () => {
    const site = await serve({ '/': 'home', '/listed': anchors('/two'), '/two': anchors('/three') })
    site.routes['/robots.txt'] = plain(`Sitemap: ${site.url('/index.xml')}`)
    site.routes['/index.xml'] = `<sitemapindex><sitemap><loc>${site.url('/map.xml')}</loc></sitemap></sitemapindex>`
    site.routes['/map.xml'] = urlset([site.url('/listed')])
    await together(site.url(), { sitemaps: true, depth: 2 })
    expect(site.paths().sort()).toEqual(['/', '/index.xml', '/listed', '/map.xml', '/two'])
  })

  test('take the shortest path for the depth, though it turns up last', async () => {
    const site = await serve({ '/': anchors('/slow', '/1'), '/1': anchors('/2'), '/2': anchors('/x') })
    site.routes['/x'] = anchors('/y')
    site.routes['/y'] = anchors('/z')
    site.routes['/slow'] = async (request, response) => {
      await until(() => site.paths().includes('/x'))
      answer(anchors('/x'), request, response)
    }
    await together(site.url(), { depth: 3 })
    expect(site.paths().sort()).toEqual(['/', '/1', '/2', '/slow', '/x', '/y'])
  })

  test('share the seeds that come to the port of one, and both stay for more', async () => {
    const held = []
    const site = await serve({ '/more': 'more' })
    // Each worker has one slot, so only both together get an answer.
    site.routes['*'] = (...exchange) => held.push(exchange) === 2 && held.map((one) => answer('page', ...one))
    const [stopper, notices, options] = [new AbortController(), [], await newCrawl()]
    const listener = crawled([], { ...options, listen: 0, signal: stopper.signal, log: (line) => notices.push(line) })
    const port = await until(() => /listening for seeds: .*:(\d+)/.exec(notices.join())?.[1])
    const other = crawled([], options)
    const submit = (path) =>
      once(
        net
          .connect(port, '127.0.0.1')
          .end(`${site.url(path)}\n`)
          .resume(),
        'close',
      )
    await Promise.all(['/a', '/b'].map(submit))
    await until(() => held.length === 2)
    await submit('/more')
    await until(() => site.paths().includes('/more'))
    stopper.abort()
    const pages = (await Promise.all([listener, other])).flatMap(({ pages }) => pages)
    expect(new Set(pathsOf(pages))).toEqual(new Set(['/a', '/b', '/more']))
  })

  test('write each page to one of their outputs and WARCs, and fill one mirror', async () => {
    const site = await serve(pyramid(30, (page) => late(10, page)))
    const [folder, mirror] = [tempFolder(), tempFolder()]
    const own = range(2).map((index) => ({ output: join(folder, `${index}`), warc: join(folder, `${index}.warc`) }))
    await together(site.url(), { mirror, convertLinks: true }, own)
    const records = own.flatMap(({ output }) => parseLines(readFileSync(output, 'utf8')))
    const archived = (await Promise.all(own.map(({ warc }) => readWarc(warc)))).flat()
    const pages = archived.filter(({ type, url }) => type === 'response' && !url.endsWith('robots.txt'))
    expect([pathsOf(records), pathsOf(pages)]).toEqual(Array(2).fill(Object.keys(site.routes).sort()))

    const alone = tempFolder()
    await crawled(site.url(), { mirror: alone, convertLinks: true })
    expect(filesIn(mirror)).toEqual(filesIn(alone))
  })

  test('tell by one cache what has changed since their last crawl', async () => {
    const site = await serve(pyramid(12, (page) => send(page)))
    const options = { cache: tempFolder(), changedOnly: true }
    expect(await together(site.url(), options)).toHaveLength(12)
    site.routes['/11'] = 'news'
    expect(pathsOf(await together(site.url(), options))).toEqual(['/11'])
  })

  test('give the hosts of one address one slot, with perIp', async () => {
    const site = await serve({ '*': late(30, 'page') })
    const seeds = range(8).map((index) => `http://host${index}.test:${site.port}/`)
    const options = { resolve: { '*': '127.0.0.1' }, perIp: true, perHost: 1, concurrency: 4 }
    expect(await together(seeds, options)).toHaveLength(8)
    expect(Math.max(...site.log.map(({ active }) => active))).toBe(1)
  })
})
