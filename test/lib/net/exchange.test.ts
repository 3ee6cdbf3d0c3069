import { gzipSync } from 'node:zlib'
import { describe, expect, test, vi } from 'vitest'
import { range, send, serve, silence, status } from '../../support/site.js'
import { connect } from './support/client.js'
import { ok, serveRaw, until } from './support/servers.js'

const OPEN_ENDED = 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\n<p>\r\n'

describe('the limit', () => {
  test('lets a body of just its size through, and cuts a longer one', async () => {
    const site = await serve({ '/': '0123456789' })
    const { get } = await connect()
    expect((await get(site.url(), { limit: () => 10 })).error).toBeUndefined()
    const { text, error } = await get(site.url(), { limit: () => 9 })
    expect([text, error]).toEqual(['012345678', { code: 'too-big', message: expect.stringContaining('--max-body') }])
  })

  test('of 0 keeps the connection when the body is small', async () => {
    const server = await serveRaw((socket) => socket.write(ok('small')))
    const { get } = await connect()
    for (const _ of range(3)) {
      const { status, body, error } = await get(server.url(), { limit: () => 0 })
      expect({ status, body, error }).toEqual({ status: 200 })
    }
    expect(server.sockets).toHaveLength(1)
  })

  test.each([
    ['large', 'HTTP/1.1 200 OK\r\nContent-Length: 9999999\r\n\r\n'],
    ['slow', OPEN_ENDED],
  ])('of 0 hangs up on a %s body', async (_name, start) => {
    const server = await serveRaw((socket) => socket.write(start))
    const { status, body, error } = await (await connect({ timeoutMs: 1e9 })).get(server.url(), { limit: () => 0 })
    expect({ status, body, error }).toEqual({ status: 200 })
    await until(() => server.open() === 0)
  })

  describe.each([
    ['plain', (text) => send(text)],
    ['coded', (text) => send(gzipSync(text), { 'content-encoding': 'gzip' })],
  ])('after a peek at a %s body', (_name, route) => {
    test.each([
      [0, 99, 0, undefined],
      [10, 99, 10, undefined],
      [10, 5, 5, 'too-big'],
      [10, 0, undefined, undefined],
      [200_000, 1e6, 200_000, undefined],
      [200_000, 5, 5, 'too-big'],
      [200_000, 0, undefined, undefined],
    ])('of %i bytes is %i', async (size, answer, kept, code) => {
      const site = await serve({ '/': route('x'.repeat(size)) })
      const limit = vi.fn((_head, start) => (start ? answer : 'peek'))
      const { body, error } = await (await connect()).get(site.url(), { limit })
      expect(limit.mock.calls.map(([, start]) => start?.toString())).toEqual([
        undefined,
        'x'.repeat(Math.min(size, 1024)),
      ])
      expect([body?.size, error?.code]).toEqual([kept, code])
    })
  })

  test('that throws rejects the request', async () => {
    const site = await serve({ '/': 'x' })
    const limit = () => {
      throw new Error('a bug')
    }
    await expect((await connect()).get(site.url(), { limit })).rejects.toThrow('a bug')
  })
})

describe('the deadline', () => {
  test('ends a request that is never answered', async () => {
    const server = await serveRaw(silence)
    const { error } = await (await connect({ timeoutMs: 100 })).get(server.url())
    expect(error).toMatchObject({ code: 'timeout', transient: true, message: expect.stringContaining('--timeout') })
    await until(() => server.open() === 0)
  })

  test('keeps the part of the body that came', async () => {
    const server = await serveRaw((socket) => socket.write(OPEN_ENDED))
    const response = await (await connect({ timeoutMs: 2000 })).get(server.url())
    expect(response).toMatchObject({ status: 200, text: '<p>', error: { code: 'timeout' } })
  })
})

describe('the bandwidth', () => {
  test('is shared by all requests, and its waits do not count towards their deadlines', async () => {
    const site = await serve({ '/': 'x'.repeat(100_000) })
    const { get } = await connect({ bandwidth: 320_000, timeoutMs: 2000 })
    const started = performance.now()
    const responses = await Promise.all(range(8).map(() => get(site.url())))
    expect(performance.now() - started).toBeGreaterThan(2500 * 0.9)
    expect(responses.map(({ body, error }) => error ?? body.size)).toEqual(Array(8).fill(100_000))
  })

  test.each([
    ['a length', ok('x'.repeat(5000))],
    ['chunks', `HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1388\r\n${'x'.repeat(5000)}\r\n0\r\n\r\n`],
    ['no length', `HTTP/1.0 200 OK\r\n\r\n${'x'.repeat(5000)}`],
  ])('loses nothing of a body with %s when the server closes during a wait', async (_name, bytes) => {
    const { body, error } = await (await connect({ bandwidth: 50_000 })).get((await serveRaw(bytes)).url())
    expect([body.size, error]).toEqual([5000, undefined])
  })
})

test('the head has names in lower case, Latin-1 values and joined repeats', async () => {
  const lines = 'Vary: a\r\nVARY: b  \r\nSet-Cookie: a=1\r\nSet-Cookie: b=2\r\nLocation: /\xc3\xa0\r\n__proto__: x\r\n'
  const server = await serveRaw(`HTTP/1.1 200 Fine\r\n${lines}\r\n`)
  const { head, wire } = await (await connect()).get(server.url(), { keepRaw: true })
  expect(Object.entries(head.headers)).toEqual([
    ['vary', 'a, b'],
    ['set-cookie', 'a=1\nb=2'],
    ['location', '/\xc3\xa0'],
    ['__proto__', 'x'],
  ])
  expect([wire.statusText, wire.responseHeaders[1]]).toEqual(['Fine', ['VARY', 'b']])
})

test.each([
  ['HEAD', 200],
  ['GET', 204],
  ['GET', 304],
  ['POST', 204],
])('%s with status %i has an empty body, whatever the length says', async (method, code) => {
  const site = await serve({ '/': status(code, { 'content-length': 99 }) })
  const { status: got, text, error } = await (await connect()).get(site.url(), { method })
  expect({ got, text, error }).toEqual({ got: code, text: '' })
})
