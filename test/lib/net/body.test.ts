import { createHash, randomBytes } from 'node:crypto'
import { readdirSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { afterEach, expect, test, vi } from 'vitest'
import { CrawlError } from '../../../lib/errors.js'
import { BodyWriter, bodyOf } from '../../../lib/net/body.js'
import { tempFolder } from '../../support/command.js'
import { send, serve } from '../../support/site.js'
import { connect, requestFor } from './support/client.js'

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex')

afterEach(() => vi.unstubAllEnvs())

test.each([
  [0, 0],
  [100, 0],
  [3_000_000, 0],
  [6_000_000, 1],
])('a body of %i bytes comes back whole, from %i files without a name', async (size, fileCount) => {
  const [bytes, files, folder] = [randomBytes(size), new Set(), tempFolder()]
  vi.stubEnv('TMPDIR', folder)
  const writer = new BodyWriter(files)
  for (let at = 0; at < size; at += 70_000) writer.write(bytes.subarray(at, at + 70_000))
  const body = writer.finish()
  expect([body.size, body.digest, body.start]).toEqual([size, sha256(bytes), bytes.subarray(0, 1024)])
  expect([sha256(await body.bytes()), sha256(await buffer(body.chunks()))]).toEqual([body.digest, body.digest])
  expect([files.size, readdirSync(folder)]).toEqual([fileCount, []])
  body.dispose()
  body.dispose()
  expect(files.size).toBe(0)
})

test('bodyOf takes a view into a larger buffer', async () => {
  const body = bodyOf(new TextEncoder().encode('..page..').subarray(2, 6))
  expect([String(await body.bytes()), body.digest]).toEqual(['page', sha256('page')])
})

test('closing the client closes the files of its bodies', async () => {
  const site = await serve({ '/': send(Buffer.alloc(5e6)) })
  const { client } = await connect()
  const { body } = await client.request(requestFor(site.url()))
  await client.close()
  await expect(body.bytes()).rejects.toThrow(/is gone/)
})

test('a temporary file that cannot be written stops the crawl', async () => {
  const site = await serve({ '/': send(Buffer.alloc(5e6)) })
  const { get } = await connect()
  vi.stubEnv('TMPDIR', `${tempFolder()}/missing`)
  await expect(get(site.url())).rejects.toThrow(CrawlError)
})
