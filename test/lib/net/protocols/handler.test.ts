import { Readable } from 'node:stream'
import { expect, test, vi } from 'vitest'
import { connect } from '../support/client.js'
import { until } from '../support/servers.js'

const ask = async (handler, more, options) =>
  (await connect({ protocols: { demo: handler }, ...options })).get('demo://a/b', more)

test('a handler gets the request, and its scheme is supported', async () => {
  const [handler, onSent] = [vi.fn(() => ({ status: 201, headers: { 'Content-Type': 'a/b' }, body: 'é' })), vi.fn()]
  const { client, get } = await connect({ protocols: { demo: handler } })
  const response = await get('demo://a/b', { method: 'PUT', body: 'sent', onSent })
  expect(response).toMatchObject({ status: 201, text: 'é', head: { headers: { 'content-type': 'a/b' } } })
  const request = {
    url: new URL('demo://a/b'),
    method: 'PUT',
    body: 'sent',
    headers: { 'user-agent': 'millrace/test' },
  }
  expect([handler.mock.calls[0][0], onSent.mock.calls.length]).toMatchObject([request, 1])
  expect(['demo', 'https', 'file', 'constructor'].map((scheme) => client.supports(scheme))).toEqual([
    true,
    true,
    false,
    false,
  ])
})

test('a handler can take the place of http', async () => {
  const { get } = await connect({ protocols: { http: () => ({ body: 'mine' }) } })
  expect((await get('http://a.test/')).text).toBe('mine')
})

test.each([
  ['throws', () => Promise.reject(new Error('no luck')), /no luck/],
  ['gives nothing', () => undefined, /no response/],
  ['gives an odd status', () => ({ status: 7 }), /status/],
])('a handler that %s fails the page', async (_name, handler, message) => {
  expect((await ask(handler)).error).toEqual({ code: 'connection', message: expect.stringMatching(message) })
})

test('the deadline ends a handler that never answers, and fires its signal', async () => {
  const handler = vi.fn(() => new Promise(() => {}))
  expect((await ask(handler, {}, { timeoutMs: 500 })).error.code).toBe('timeout')
  expect(handler.mock.calls[0][0].signal.aborted).toBe(true)
})

test.each([
  [100, 'too-big'],
  [0, undefined],
])('an endless body is closed at a limit of %i', async (limit, code) => {
  const body = new Readable({ read: () => body.push('more') })
  expect((await ask(() => ({ body }), { limit: () => limit })).error?.code).toBe(code)
  await until(() => body.destroyed)
})

test('a generator that never waits cannot outrun the deadline', async () => {
  async function* nothing() {
    for (;;) yield new Uint8Array()
  }
  expect((await ask(() => ({ body: nothing() }), {}, { timeoutMs: 100 })).error.code).toBe('timeout')
})
