import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { readWarc } from '../../lib/archive/support.js'
import { millrace, tempFolder } from '../../support/command.js'
import { anchors, moved, plain, send, serve } from '../../support/site.js'

async function archive(args, options?) {
  const file = join(tempFolder(), 'crawl.warc.gz')
  const result = await millrace([...args, '--warc', file], options)
  const archived = await readWarc(file)
  const find = (type, url) => archived.find((record) => record.type === type && record.url === url)
  return { ...result, file, archived, find }
}

test('pages, redirects, errors and robots.txt are archived as they came', async () => {
  const zipped = gzipSync('zipped')
  const site = await serve({
    '/robots.txt': plain('User-agent: *\nDisallow: /private'),
    '/': anchors('/moved', '/gone', '/private', '/zipped', '/big'),
    '/moved': moved('/'),
    '/gone': send('no more', { status: 410 }),
    '/zipped': (_request, response) => response.writeHead(200, 'Sure', { 'Content-Encoding': 'gzip' }).end(zipped),
    '/big': 'x'.repeat(9000),
  })
  const { file, find, record } = await archive([site.url(), '--max-body', '2kB'])
  const response = (path) => find('response', site.url(path))
  expect(`${response('/robots.txt').payload}`).toContain('Disallow')
  expect(response('/moved').head).toMatch(/^HTTP\/1.1 301 .*\r\nlocation: \/\r\n/s)
  expect(`${response('/gone').payload}`).toBe('no more')
  expect(response('/zipped').payload).toEqual(zipped)
  expect(response('/zipped').head).toMatch(/^HTTP\/1.1 200 Sure\r\nContent-Encoding: gzip\r\n/)
  expect(response('/zipped').head).not.toMatch(/^transfer-encoding/im)
  expect(response('/big').field('WARC-Truncated')).toBe('length')
  expect(response('/private')).toBeUndefined()
  expect([record(site.url()).file, record(site.url('/private')).file]).toEqual([file, undefined])
})

test('a request keeps its body, and loses its credentials', async () => {
  const site = await serve({ '/': 'thanks' })
  const stdin = JSON.stringify({ url: site.url().replace('//', '//me:secret@'), method: 'POST', body: 'a=1' })
  const { archived, find } = await archive(['-H', 'X-Token: secret'], { stdin })
  expect(`${find('request', site.url()).block}`).toMatch(/^POST \/ HTTP\/1.1\r\n.*content-length: 3\r\n.*\r\na=1$/is)
  for (const { block, url } of archived) expect(`${url} ${block}`).not.toMatch(/secret|authorization/i)
})

test.skipIf(!existsSync('/dev/full'))('a full disk stops the crawl', async () => {
  const site = await serve({ '/': 'page' })
  const { code, stderr } = await millrace([site.url(), '--warc', '/dev/full'])
  expect(code).toBe(1)
  expect(stderr).toContain('--warc /dev/full: the disk is full')
})
