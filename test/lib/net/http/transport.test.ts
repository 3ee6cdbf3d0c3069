import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { describe, expect, test, vi } from 'vitest'
import { range, serve } from '../../../support/site.js'
import { connect } from '../support/client.js'
import { freePort, ok, serveRaw, until } from '../support/servers.js'

const keepAlive = (socket, path) => socket.write(ok(path))

describe('connections', () => {
  test('are kept alive, and onSent fires once for each request', async () => {
    const server = await serveRaw(keepAlive)
    const { get } = await connect()
    const onSent = vi.fn()
    for (const path of ['/a', '/b', '/c']) expect((await get(server.url(path), { onSent })).text).toBe(path)
    expect([server.sockets.length, onSent.mock.calls.length]).toEqual([1, 3])
  })

  test.each(['destroy', 'resetAndDestroy'])('that die on reuse by %s are replaced unnoticed', async (die) => {
    const server = await serveRaw((socket, path, count) => (count === 2 ? socket[die]() : keepAlive(socket, path)))
    const { once } = await connect()
    await once(server.url())
    const { text, error } = await once(server.url('/again'))
    expect({ text, error }).toEqual({ text: '/again' })
  })

  test.each(['GET', 'POST'])('that die on their first %s fail it, without sending it again', async (method) => {
    const server = await serveRaw((socket) => socket.destroy())
    const { error } = await (await connect()).once(server.url(), { method })
    expect(error).toEqual({ code: 'connection', message: expect.stringContaining('No response'), transient: true })
    expect(server.requests).toHaveLength(1)
  })

  test('that are refused say that nothing listens, and never fire onSent', async () => {
    const onSent = vi.fn()
    const { error } = await (await connect()).get(`http://127.0.0.1:${await freePort()}/`, { onSent })
    expect(error).toMatchObject({
      code: 'connection',
      message: expect.stringMatching(/refused/),
      transient: true,
      notListening: true,
    })
    expect(onSent).not.toHaveBeenCalled()
  })

  test('are bounded while idle, and one in flight outlasts the evictions', async () => {
    const server = await serveRaw((socket, path) => path !== '/slow' && keepAlive(socket, path))
    const { get } = await connect()
    const slow = get(server.url('/slow'))
    await until(() => server.requests.length === 1)
    for (const index of range(540)) await get(`http://host${index}.test:${server.port}/`)
    await until(() => server.open() <= 512 + 1)
    server.sockets[0].write(ok('at last'))
    expect((await slow).text).toBe('at last')
  })
})

describe('a request body', () => {
  const echo = async (request, response) => {
    const { 'content-length': length, 'transfer-encoding': coding } = request.headers
    response.end(`${request.method} ${length ?? coding} ${await text(request).catch(String)}`)
  }

  test.each([
    [{ method: 'POST', body: 'é', headers: { 'Content-Length': '9' } }, 'POST 2 é'],
    [{ method: 'POST' }, 'POST 0 '],
    [{ method: 'PUT', body: new Uint8Array([104, 105]) }, 'PUT 2 hi'],
    [{ method: 'PUT', body: Readable.from([Buffer.from('a'), Buffer.alloc(0), 'é']) }, 'PUT chunked aé'],
    [{ method: 'PUT', body: Readable.from([Buffer.from('abc')]), headers: { 'content-length': '3' } }, 'PUT 3 abc'],
    [{ method: 'DELETE' }, 'DELETE undefined '],
  ])('arrives: %#', async (request, echoed) => {
    const site = await serve({ '/': echo })
    expect((await (await connect()).get(site.url(), request)).text).toBe(echoed)
  })

  test('that throws fails the request', async () => {
    const site = await serve({ '/': echo })
    const body = new Readable({ read: () => body.destroy(new Error('no more')) })
    const { error } = await (await connect()).get(site.url(), { method: 'PUT', body })
    expect(error).toEqual({ code: 'connection', message: expect.stringContaining('no more') })
  })

  test('may be answered before it has ended', async () => {
    const server = await serveRaw((socket) => socket.write('HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n'))
    const body = new Readable({ read: () => body.push(Buffer.alloc(65_536)) })
    expect((await (await connect()).get(server.url(), { method: 'PUT', body })).status).toBe(413)
    await until(() => body.destroyed)
  })
})
