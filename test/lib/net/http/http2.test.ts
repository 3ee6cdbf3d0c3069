import http2 from 'node:http2'
import { text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { range } from '../../../support/site.js'
import { authority, openssl, serveSecurely } from '../support/certificates.js'
import { connect } from '../support/client.js'
import { listen, until } from '../support/servers.js'

const { NGHTTP2_HTTP_1_1_REQUIRED, NGHTTP2_INTERNAL_ERROR, NGHTTP2_REFUSED_STREAM } = http2.constants
const { ca, issue } = authority()

async function start(routes, options = {}) {
  const handle = (request, response) => {
    request.stream?.on('error', () => {})
    return routes[request.url] ? routes[request.url](request, response) : response.end(request.httpVersion)
  }
  const server = await listen(http2.createSecureServer({ ...issue('a.test'), allowHTTP1: true }, handle))
  const { get, once, client } = await connect({ ca, http2: true, ...options })
  const url = (path) => `https://a.test:${server.port}${path}`
  return { server, client, get: (path, more) => get(url(path), more), once: (path, more) => once(url(path), more) }
}

describe.skipIf(!openssl)('HTTP/2', () => {
  test('carries many requests over one connection, which closes with the client', async () => {
    const { get, server, client } = await start({})
    await get('/')
    const responses = await Promise.all(range(20).map(() => get('/')))
    expect([new Set(responses.map(({ text }) => text)), server.sockets.length]).toEqual([new Set(['2.0']), 1])
    await client.close()
    await until(() => server.open() === 0)
  })

  test('is used only when asked for and offered', async () => {
    expect((await (await start({}, { http2: false })).get('/')).text).toBe('1.1')
    const old = await serveSecurely(issue('a.test'))
    expect((await (await connect({ ca, http2: true })).get(`https://a.test:${old.port}/`)).status).toBe(200)
  })

  test('has codings, limits, cookies and bodies', async () => {
    const { get, server } = await start({
      '/': (_request, response) =>
        response.writeHead(200, { 'content-encoding': 'gzip', 'set-cookie': ['a=1', 'b=2'] }).end(gzipSync('page')),
      '/big': (_request, response) => response.end(Buffer.alloc(3e6)),
      '/echo': async (request, response) => response.end(`${request.headers.cookie} ${await text(request)}`),
    })
    expect((await get('/')).text).toBe('page')
    expect((await get('/big', { limit: () => 10 })).error.code).toBe('too-big')
    expect((await get('/big')).body.size).toBe(3e6)
    expect(server.sockets).toHaveLength(1)
    expect((await get('/echo', { method: 'POST', body: 'sent' })).text).toBe('a=1; b=2 sent')
  })

  test('survives a GOAWAY after every request', async () => {
    const { once } = await start({
      '/': (request, response) => {
        request.stream.session.goaway(0, request.stream.id)
        response.end('page')
      },
    })
    const inTurn = async () => [await once('/'), await once('/'), await once('/')]
    const responses = (await Promise.all(range(4).map(inTurn))).flat()
    expect(responses.map(({ text, error }) => error ?? text)).toEqual(Array(12).fill('page'))
  })

  test('asks again after a refused stream', async () => {
    let asked = 0
    const { once } = await start({
      '/': (request, response) => (++asked === 2 ? request.stream.close(NGHTTP2_REFUSED_STREAM) : response.end('page')),
    })
    expect([(await once('/')).text, (await once('/')).text]).toEqual(['page', 'page'])
  })

  test('gives up on a silent stream alone, and then on its connection', async () => {
    const { get, server } = await start({ '/silent': () => {} }, { timeoutMs: 1500 })
    await get('/')
    const [silent, other] = await Promise.all([get('/silent'), get('/')])
    expect([silent.error.code, other.text, (await get('/')).text]).toEqual(['timeout', '2.0', '2.0'])
    await until(() => server.sockets[0].destroyed)
  })

  test.each([
    ['stream', ({ stream }) => stream.close(NGHTTP2_INTERNAL_ERROR)],
    ['connection', (_request, server) => server.sockets[0].destroy()],
  ])('keeps the part of a body whose %s broke', async (_name, sever) => {
    const asked = []
    const { get, server } = await start({
      '/': (request, response) => {
        asked.push(request)
        response.write('x'.repeat(1024))
      },
    })
    const limit = (_head, start) => {
      if (start) sever(asked[0], server)
      return start ? 1e6 : 'peek'
    }
    expect(await get('/', { limit })).toMatchObject({
      body: { size: 1024 },
      error: { code: 'incomplete', transient: true },
    })
  })

  test('falls back when the server asks for HTTP/1.1', async () => {
    const { get } = await start({
      '/': (request, response) =>
        request.stream ? request.stream.close(NGHTTP2_HTTP_1_1_REQUIRED) : response.end('old'),
    })
    expect((await get('/')).text).toBe('old')
  })
})
