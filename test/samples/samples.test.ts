import { buffer } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { parseLines, startNode } from '../support/command.js'
import { anchors, send, serve, status } from '../support/site.js'

const sample = (name, ...args) => startNode([`samples/${name}.js`, ...args]).ended

test('the demo crawls the sample site', async () => {
  const { code, stdout } = await sample('demo')
  const outcomes = parseLines(stdout).map(({ outcome }) => outcome)
  expect([code, outcomes.sort()]).toEqual([0, ['http-error', 'ok', 'ok', 'ok', 'ok', 'redirect', 'skipped']])
})

test('the link checker names a broken link and its page', async () => {
  const other = await serve({})
  const site = await serve({ '/': anchors(other.url('/gone')) })
  expect(await sample('link-checker', site.url())).toMatchObject({
    code: 1,
    stdout: `404 ${other.url('/gone')}\n  on ${site.url()}\n`,
  })
})

test('the focused crawl follows only pages on its topic', async () => {
  const site = await serve({ '/': `Rye ${anchors('/a', '/b')}`, '/a': 'rye bread', '/b': `wheat ${anchors('/c')}` })
  expect((await sample('focused-crawl', site.url(), 'rye')).stdout).toBe(
    `${site.url()}\n${site.url('/a')}\n{ 'off topic': 1 }\n`,
  )
  expect(site.paths()).not.toContain('/c')
})

test('the copy arrives byte for byte', async () => {
  const bytes = Buffer.from([0, 255, 128, 10])
  let arrived = []
  const put = async (request, response) => {
    arrived = [request.method, request.headers['content-type'], await buffer(request)]
    status(201)(request, response)
  }
  const site = await serve({ '/from': send(bytes, { type: 'image/png' }), '/to': put })
  expect((await sample('copy', site.url('/from'), site.url('/to'))).stdout).toBe('201\n')
  expect(arrived).toEqual(['PUT', 'image/png', bytes])
})

test('the custom protocol is crawled', async () => {
  expect((await sample('custom-protocol')).stdout).toBe(
    '200 notes://mill/\n200 notes://mill/flour\n404 notes://mill/water\n',
  )
})
