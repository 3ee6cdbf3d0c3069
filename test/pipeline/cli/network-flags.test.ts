// The flags for names, TLS, proxies and pace. Each case runs the command without its flag and with it.
import http2 from 'node:http2'
import { describe, expect, test } from 'vitest'
import { authority, openssl, serveSecurely } from '../../lib/net/support/certificates.js'
import { serveNames } from '../../lib/net/support/name-server.js'
import { listen, until } from '../../lib/net/support/servers.js'
import { millrace, start } from '../../support/command.js'
import { answer, late, range, sequence, serve, status } from '../../support/site.js'

const { ca, issue } = authority()

const endOf = async (...args) => (await millrace(args)).records.map(({ error, outcome }) => error?.code ?? outcome)

describe.skipIf(!openssl)('over TLS', () => {
  test.each([
    ['--ca', [ca]],
    ['--insecure', []],
  ])('%s reaches a site whose authority is unknown', async (flag, values) => {
    const url = `https://127.0.0.1:${(await serveSecurely(issue('a.test'))).port}/`
    expect([await endOf(url), await endOf(url, flag, ...values)]).toEqual([['tls'], ['ok']])
  })

  test('--http2 is spoken where it is offered', async () => {
    const tellVersion = (request, response) => response.end(`version ${request.httpVersion}`)
    const { port } = await listen(http2.createSecureServer({ ...issue('a.test'), allowHTTP1: true }, tellVersion))
    const args = [`https://127.0.0.1:${port}/`, '--ca', ca, '--with', 'body']
    const results = [await millrace(args), await millrace([...args, '--http2'])]
    expect(results.map(({ records }) => records[0].body)).toEqual(['version 1.1', 'version 2.0'])
  })
})

test('--dns-servers are asked for a name', async () => {
  const [site, names] = [await serve({ '/': 'page' }), await serveNames({ 'a.test': ['127.0.0.1'] })]
  const seeds = ['a.test', 'b.test'].map((host) => `http://${host}:${site.port}/`)
  expect((await endOf(...seeds, '--dns-servers', names.dnsServers[0])).sort()).toEqual(['dns', 'ok'])
  expect(names.asked).toContain('a.test')
})

test('--dns-concurrency makes lookups wait for one that is slow', async () => {
  const names = await serveNames({ '*': 'silent' })
  const seeds = range(9).map((index) => `http://host${index}.test/`)
  const startedAt = performance.now()
  start([...seeds, '--dns-servers', names.dnsServers[0], '--dns-concurrency', '1'])
  await until(() => seeds.every((seed) => names.asked.includes(new URL(seed).host)))
  // Each of the first eight keeps its place for 250 ms.
  expect(performance.now() - startedAt).toBeGreaterThan(1900)
})

test('--proxy gets the request in place of the site', async () => {
  const [site, proxy] = [await serve({ '/': 'page' }), await serve({ '*': 'proxied' })]
  expect(await endOf(site.url(), '--no-robots', '--proxy', proxy.url())).toEqual(['ok'])
  expect([site.paths(), proxy.paths()]).toEqual([[], [site.url()]])
})

test('--max-wait gives up on a host that asks for more', async () => {
  const site = await serve({})
  const crawl = (...args) => {
    site.routes['/'] = sequence(status(429, { 'retry-after': '1' }), 'page')
    return endOf(site.url(), '--retries', '1', ...args)
  }
  expect([await crawl(), await crawl('--max-wait', '500ms')]).toEqual([['ok'], ['wait-too-long']])
})

test('--delay keeps the requests to a host apart', async () => {
  const site = await serve({ '*': 'page' })
  const startedAt = performance.now()
  await endOf(site.url('/a'), site.url('/b'), '--no-robots', '--delay', '1.5')
  expect(site.log[1].at - startedAt).toBeGreaterThan(1500)
})

test('--retries tries again', async () => {
  const site = await serve({ '/': status(500) })
  await endOf(site.url(), '--retries', '1')
  expect(site.paths()).toEqual(['/', '/'])
})

test.each([
  ['--concurrency=1', (index) => `host${index}.test`, []],
  ['--per-host=1', () => 'a.test', []],
  ['--per-ip', (index) => `host${index}.test`, ['--per-host=1']],
])('%s allows one request at a time', async (flag, hostOf, shared) => {
  const site = await serve({})
  const seeds = range(4).map((index) => `http://${hostOf(index)}:${site.port}/${index}`)
  const mostAtOnce = async (route, words) => {
    site.routes['*'] = route
    site.log.length = 0
    await millrace([...seeds, '--resolve', '*:127.0.0.1', '--no-robots', ...words])
    return Math.max(...site.log.map(({ active }) => active))
  }
  const waiting = []
  const inPairs = (...exchange) => {
    if (waiting.push(exchange) === 2) for (const held of waiting.splice(0)) answer('page', ...held)
  }
  expect(await mostAtOnce(inPairs, shared)).toBeGreaterThan(1)
  expect(await mostAtOnce(late(50, 'page'), [...shared, flag])).toBe(1)
})
