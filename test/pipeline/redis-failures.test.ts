import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test } from 'vitest'
import { parseLines, start } from '../support/command.js'
import { REDIS_SERVER, startCluster, startRedis, until } from '../support/redis.js'
import { anchors, late, range, serve } from '../support/site.js'

const DELAY_MS = 200
const CHAINS = 3

/** A site of chains of pages, which grows until it is told to end. A lost URL would cut its chain short. */
async function serveChains(host) {
  let lastLinked = 0
  let isGrowing = true
  let onRequest: ((worker: string, path: string) => void) | undefined
  const page = (request, response) => {
    const number = Number(request.url.slice(1))
    if (isGrowing) lastLinked = Math.max(lastLinked, number + CHAINS)
    const next = number === 0 ? range(CHAINS).map((index) => index + 1) : [number + CHAINS]
    onRequest?.(request.headers['x-worker'], request.url)
    late(5, anchors(next.filter((linked) => linked <= lastLinked).map((linked) => `/${linked}`)))(request, response)
  }
  const site = await serve({ '*': page }, host)
  return {
    ...site,
    /** Calls `listener` for each request, before the answer goes out. */
    watch(listener) {
      onRequest = listener
    },
    /** Stops the growth, and gives every path. */
    end() {
      isGrowing = false
      return range(lastLinked + 1).map((number) => `/${number}`)
    },
  }
}

/**
 * The most by which a run of requests was faster than the delay allows. A site may hear late of the first of a run,
 * but with one slot it hears before the second is sent. So however busy the machine, this stays within one delay.
 */
function hasteOf(site) {
  const times = site.pages().map(({ at }) => at)
  return Math.max(
    ...times.flatMap((from, first) => times.slice(first).map((to, gaps) => gaps * DELAY_MS - (to - from))),
  )
}

/** Sends `signal` to a healthy worker in the middle of a page, and waits until another has asked for that page. */
async function strike(site, workers, healthy, signal) {
  const { worker, path } = await new Promise((resolve) => {
    site.watch((index, path) => {
      const worker = workers[index]
      if (!healthy.delete(worker)) return
      worker.child.kill(signal)
      site.watch(undefined)
      resolve({ worker, path })
    })
  })
  await until(() => site.paths().filter((asked) => asked === path).length > 1)
  return worker
}

async function untilAllGoOn(sites) {
  const counts = sites.map((site) => site.pages().length)
  await until(() => sites.every((site, index) => site.pages().length > counts[index] + 3))
}

describe.skipIf(!REDIS_SERVER).for([
  ['one server', startRedis],
  ['a cluster of three', startCluster],
])('a crawl on %s', ([, startServers]) => {
  test('loses no URL and keeps its pace while a worker is killed, one is frozen and Redis restarts', async () => {
    const redis = await startServers()
    onTestFinished(redis.stop)
    const sites = await Promise.all(range(6).map((index) => serveChains(`127.0.0.${index + 1}`)))
    const pace = ['--delay', `${DELAY_MS}ms`, '--per-host', '1', '--retries', '2']
    const args = ['--state', redis.url, ...pace, ...sites.map((site) => site.url('/0'))]
    const workers = range(3).map((index) => start([...args, '--header', `X-Worker: ${index}`]))
    await untilAllGoOn(sites)

    const healthy = new Set(workers)
    const [killed, frozen] = await Promise.all([
      strike(sites[0], workers, healthy, 'SIGKILL'),
      strike(sites[1], workers, healthy, 'SIGSTOP'),
    ])
    frozen.child.kill('SIGCONT')
    await untilAllGoOn(sites)

    const servers = redis.nodes ?? [redis]
    await Promise.all(servers.map((server) => server.kill()))
    await sleep(1000)
    await Promise.all(servers.map((server) => server.start()))
    await untilAllGoOn(sites)

    const paths = sites.map((site) => site.end())
    const results = await Promise.all(workers.map(({ ended }) => ended))
    expect(results.map(({ code }) => code)).toEqual(workers.map((worker) => (worker === killed ? null : 0)))
    const records = results.flatMap(({ stdout }) => parseLines(stdout))
    const recorded = new Set(records.filter(({ outcome }) => outcome === 'ok').map(({ url }) => url))
    for (const [index, site] of sites.entries()) {
      expect(new Set(site.paths())).toEqual(new Set(paths[index]))
      expect(paths[index].filter((path) => !recorded.has(site.url(path)))).toEqual([])
      expect(hasteOf(site)).toBeLessThanOrEqual(DELAY_MS)
    }
  }, 180_000)
})
