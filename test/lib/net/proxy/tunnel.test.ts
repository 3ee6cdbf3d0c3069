import { writeFileSync } from 'node:fs'
import net from 'node:net'
import { join } from 'node:path'
import tls from 'node:tls'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { tempFolder } from '../../../support/command.js'
import { program } from '../../../support/needs.js'
import { serve } from '../../../support/site.js'
import { authority, openssl, serveSecurely } from '../support/certificates.js'
import { connect } from '../support/client.js'
import { serveNames } from '../support/name-server.js'
import { freePort, listen, ok, serveRaw, startServer, until } from '../support/servers.js'

const [tinyproxy, microsocks] = [program('tinyproxy'), program('microsocks')]
const { ca, issue } = authority()

afterEach(() => vi.unstubAllEnvs())

async function startTinyproxy() {
  const [port, config] = [await freePort(), join(tempFolder(), 'tinyproxy.conf')]
  writeFileSync(config, `Port ${port}\nListen 127.0.0.1\nBasicAuth me secret\nTimeout 60\n`)
  await startServer(tinyproxy, ['-d', '-c', config], port)
  return port
}

async function startTinyproxyBehindTls() {
  const port = await startTinyproxy()
  const relay = (socket) => {
    const inner = net.connect(port, '127.0.0.1').on('error', () => socket.destroy())
    socket
      .on('error', () => inner.destroy())
      .pipe(inner)
      .pipe(socket)
  }
  return (await listen(tls.createServer(issue('proxy.test'), relay))).port
}

async function startMicrosocks() {
  const port = await freePort()
  await startServer(microsocks, ['-i', '127.0.0.1', '-p', `${port}`, '-u', 'me', '-P', 'secret'], port)
  return port
}

describe.each([
  ['http', tinyproxy, startTinyproxy],
  ['https', tinyproxy, startTinyproxyBehindTls],
  ['socks5', microsocks, startMicrosocks],
])('a real %s proxy', (scheme, installed, startProxy) => {
  const through = async (login) => connect({ ca, proxy: `${scheme}://${login}proxy.test:${await startProxy()}` })

  test.skipIf(!installed || !openssl)('carries http, https, a POST and a sloppy response', async () => {
    const [site, secure] = [await serve({ '/': 'page' }), await serveSecurely(issue('a.test'))]
    const sloppy = await serveRaw('HTTP/1.1 200 OK\nA : 1\n\nsloppy', (listener) =>
      tls.createServer(issue('a.test'), listener),
    )
    const { get } = await through('me:secr%65t@')
    expect((await get(site.url())).text).toBe('page')
    expect((await get(site.url(), { method: 'POST', body: 'x' })).text).toBe('page')
    expect((await get(`https://127.0.0.1:${secure.port}/`)).text).toBe('hello false')
    expect((await get(`https://127.0.0.1:${sloppy.port}/`)).text).toBe('sloppy')
    expect(JSON.stringify([site.log, sloppy.requests])).not.toMatch(/authorization/i)
  })

  test.skipIf(!installed || !openssl).each(['', 'me:hunter2@'])('refuses the login %j', async (login) => {
    const { get } = await through(login)
    const { error } = await get(`https://127.0.0.1:${await freePort()}/`)
    expect(error).toMatchObject({ code: 'proxy', transient: false, message: expect.stringMatching(/password/) })
    expect(error.message).not.toContain('hunter2')
  })

  test.skipIf(!installed || !openssl)('reports a server that it cannot reach', async () => {
    const { error } = await (await through('me:secret@')).get(`https://127.0.0.1:${await freePort()}/`)
    expect(error).toMatchObject({ code: 'proxy', transient: true, notListening: true })
  })
})

test('plain http goes in absolute form, and no name is looked up', async () => {
  const [proxy, names] = [await serveRaw((socket) => socket.write(ok('page'))), await serveNames({})]
  vi.stubEnv('HTTP_PROXY', `http://me:secret@127.0.0.1:${proxy.port}`)
  const { get, client } = await connect(names.options)
  const { text, wire } = await get('http://a.test/page?q', { allowPrivate: false, keepRaw: true })
  expect(proxy.requests[0]).toMatch(/^GET http:\/\/a\.test\/page\?q HTTP\/1\.1\r\nhost: a\.test\r\n/)
  expect(proxy.requests[0]).toContain(`proxy-authorization: Basic ${btoa('me:secret')}`)
  expect(JSON.stringify(wire.requestHeaders)).not.toContain('Basic')
  expect([text, await client.addressOf('a.test'), names.asked]).toEqual(['page', undefined, []])
})

test("a 407 is the proxy's failure, not the page's status", async () => {
  const proxy = await serveRaw('HTTP/1.1 407 Who\r\nContent-Length: 0\r\n\r\n')
  const response = await (await connect({ proxy: proxy.url() })).get('http://a.test/')
  expect(response).toMatchObject({ status: undefined, error: { code: 'proxy' } })
})

test('the guard sees addresses and locally known names behind a proxy', async () => {
  const proxy = await serveRaw(ok('page'))
  const { get } = await connect({ proxy: proxy.url(), resolve: { 'inner.test': '127.0.0.2' } })
  for (const host of ['127.0.0.2', 'localhost', 'inner.test']) {
    expect((await get(`http://${host}/`, { allowPrivate: false })).error.code).toBe('private-address')
  }
  expect(proxy.sockets).toEqual([])
})

test.each([
  ['socks5', [1, 127, 0, 0, 1]],
  ['socks5h', [3, 6, ...Buffer.from('a.test')]],
])('%s passes on the right form of a name that resolve knows', async (scheme, address) => {
  const heard = []
  const replies = [Buffer.from([5, 0]), Buffer.from([5, 0, 0, 3, 2, 97, 98, 0, 1]), ok('page')]
  const proxy = await listen(
    net.createServer((socket) => socket.on('data', (bytes) => socket.write(replies[heard.push(bytes) - 1]))),
  )
  expect((await (await connect({ proxy: `${scheme}://127.0.0.1:${proxy.port}` })).get('http://a.test/')).text).toBe(
    'page',
  )
  expect([...heard[1]]).toEqual([5, 1, 0, ...address, 0, 80])
})

test('a proxy that is down or silent fails the request', async () => {
  const down = await connect({ proxy: `127.0.0.1:${await freePort()}` })
  expect((await down.get('https://a.test/')).error).toEqual({
    code: 'proxy',
    message: expect.stringContaining('refused'),
    transient: true,
  })
  const silent = await serveRaw(() => {})
  expect((await (await connect({ proxy: silent.url(), timeoutMs: 300 })).get('https://a.test/')).error.code).toBe(
    'timeout',
  )
  await until(() => silent.open() === 0)
})
