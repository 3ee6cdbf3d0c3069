import { expect, test } from 'vitest'
import { Credentials } from '../../../../lib/net/http/credentials.js'
import { answer, sequence, serve, status } from '../../../support/site.js'
import { connect, OPTIONS, requestFor } from '../support/client.js'

const basic = (pair) => `Basic ${Buffer.from(pair).toString('base64')}`
const challenge = (realm) =>
  status(401, { 'www-authenticate': `Digest realm="x, Basic", Basic charset=UTF-8, realm="${realm}"` })
const guarded = (realm, pair) => (request, response) =>
  answer(request.headers.authorization === basic(pair) ? 'inside' : challenge(realm), request, response)
const forRealm = (site, realm) => ({ url: site.url(), realm, user: realm, password: 'pw' })

test.each([
  ['https://a.test/docs/', 'https://a.test/docs/page', true],
  ['https://a.test/docs/', 'https://a.test/other', false],
  ['https://A.test:443', 'https://a.test/page', true],
  ['https://a.test', 'https://a.test.evil.test/', false],
  ['https://a.test', 'https://a.test:8443/', false],
  ['https://a.test', 'http://a.test/', false],
  ['a.test/docs', 'https://a.test/docs', true],
  ['a.test/docs', 'http://a.test/docs', false],
  ['*://a.test', 'http://a.test/', true],
  ['https://*.a.test/', 'https://www.a.test/', true],
  ['https://*.a.test/', 'https://evil.test/.a.test/', false],
  ['https://a.test/*/private/', 'https://a.test/x/y/private/z', true],
  [/\/private\//g, 'https://a.test/private/', true],
])('the pattern %s covers %s: %s', (pattern, url, covers) => {
  const credentials = new Credentials({ ...OPTIONS, credentials: [{ url: pattern, user: 'zoë', password: 'a:b' }] })
  const twice = [credentials.headerFor(requestFor(url)), credentials.headerFor(requestFor(url))]
  expect(twice).toEqual(Array(2).fill(covers ? basic('zoë:a:b') : undefined))
})

test("a seed's password wins over the crawl's, which needs trust", async () => {
  const site = await serve({ '/': 'x' })
  const { get } = await connect({ user: 'crawl' })
  await get(site.url(), { trusted: true })
  await get(site.url(), { trusted: true, user: 'seed:pw' })
  await get(site.url(), { trusted: true, user: 'seed:pw', headers: { Authorization: 'Bearer own' } })
  await get(site.url())
  expect(site.log.map(({ headers }) => headers.authorization)).toEqual([
    basic('crawl:'),
    basic('seed:pw'),
    'Bearer own',
    undefined,
  ])
})

test('a realm is answered after its challenge, and then throughout its folder', async () => {
  const site = await serve({
    '/a/1': guarded('A', 'A:pw'),
    '/a/b/2': guarded('A', 'A:pw'),
    '/a/3': guarded('B', 'B:pw'),
    '/': 'x',
  })
  const { once, get } = await connect({ credentials: [forRealm(site, 'A'), forRealm(site, 'B')] })
  expect((await once(site.url('/a/1'))).error.askAgain).toBe(true)
  expect((await once(site.url('/a/1'))).text).toBe('inside')
  expect((await once(site.url('/a/b/2'))).text).toBe('inside')
  expect((await get(site.url('/a/3'))).text).toBe('inside')
  await once(site.url())
  expect(site.log.at(-1).headers.authorization).toBeUndefined()
})

test('a wrong password, an unknown realm, alternating realms and a POST all end in the 401', async () => {
  const alternating = sequence(challenge('A'), challenge('B'), challenge('A'))
  const site = await serve({
    '/wrong/': challenge('A'),
    '/unknown/': challenge('C'),
    '/both/': alternating,
    '/post/': challenge('A'),
  })
  const { once } = await connect({ credentials: [forRealm(site, 'A'), forRealm(site, 'B')] })
  const statuses = []
  for (const path of ['/wrong/', '/wrong/', '/unknown/', '/both/', '/both/', '/both/'])
    statuses.push((await once(site.url(path))).status)
  expect(statuses).toEqual([undefined, 401, 401, undefined, undefined, 401])
  expect((await once(site.url('/post/'), { method: 'POST' })).status).toBe(401)
})
