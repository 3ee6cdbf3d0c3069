import { expect, test } from 'vitest'
import { parseLines, startNode } from '../support/command.js'
import { send, serve } from '../support/site.js'

const json = (body) => send(body, { type: 'application/json' })

test('the custom converter crawls a JSON API, and bad JSON costs one page', async () => {
  const site = await serve({
    '/': json(JSON.stringify({ title: 'Mills & races', text: 'Water turns wheels.', related: ['/bad', '/weirs'] })),
    '/bad': json('{'),
    '/weirs': json(JSON.stringify({ title: 'Weirs' })),
  })
  const { code, stdout } = await startNode(['samples/custom-converter.js', site.url()]).ended
  expect(code).toBe(0)
  expect(parseLines(stdout).toSorted((a, b) => a.url.localeCompare(b.url))).toMatchObject([
    { url: site.url(), title: 'Mills & races', markdown: '# Mills & races\n\nWater turns wheels.' },
    { url: site.url('/bad'), error: { code: 'convert' } },
    { url: site.url('/weirs'), title: 'Weirs' },
  ])
})
