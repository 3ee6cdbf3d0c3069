import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { load } from '../../pipeline/index.js'
import { anchors, moved, plain, serve } from '../support/site.js'

const echo = async (request, response) => plain(`${request.method} ${await text(request)}`)(request, response)

test('it resolves against a base, adds a query, follows redirects and converts', async () => {
  const site = await serve({ '/d/a?x=1&q=a+b': moved('b'), '/d/b': `<title>T</title>${anchors('c')}` })
  const page = await load('a?x=1', { base: site.url('/d/'), query: { q: 'a b' } })
  expect(page).toMatchObject({ url: site.url('/d/b'), outcome: 'ok', title: 'T', links: [site.url('/d/c')] })
  expect(Buffer.from(page.content).toString()).toBe(page.body)
  expect(site.log).toHaveLength(2)
})

test('keywords are joined by a plus', async () => {
  const site = await serve({ '/?mill+r%C3%A1ce': 'x' })
  expect((await load(site.url(), { query: ['mill', 'ráce'] })).status).toBe(200)
})

test.each([
  [{ body: 'text' }, 'POST text'],
  [{ method: 'put', body: Buffer.from('bytes') }, 'PUT bytes'],
  [{ method: 'PUT', body: Readable.from([Buffer.from('a '), Buffer.from('stream')]) }, 'PUT a stream'],
  [{ method: 'DELETE' }, 'DELETE '],
  [{ method: 'HEAD' }, ''],
])('it sends %#', async (options, echoed) => {
  const site = await serve({ '/': echo })
  expect(Buffer.from((await load(site.url(), options)).content).toString()).toBe(echoed)
})

test('a 307 sends a body again, unless it was a stream', async () => {
  const site = await serve({ '/': moved('/echo', 307), '/echo': echo })
  expect((await load(site.url(), { body: 'x' })).body).toBe('POST x')
  expect((await load(site.url(), { body: Readable.from([Buffer.from('x')]) })).outcome).toBe('redirect')
})

test('a failure is a record, and a wrong option throws', async () => {
  const inner = await serve({}, '127.0.0.2')
  const site = await serve({ '/loop': moved('/loop'), '/in': moved(inner.url()) })
  const pages = await Promise.all([site.url('/loop'), site.url('/in'), 'no good'].map((url) => load(url)))
  expect(pages.map(({ error }) => error.code)).toEqual(['too-many-redirects', 'private-address', 'invalid-url'])
  await expect(load(site.url(), { timeout: 1 })).rejects.toThrow('did you mean "timeoutMs"')
  await expect(load(site.url(), { headers: { a: 'b\nc' } })).rejects.toThrow('line break')
})
