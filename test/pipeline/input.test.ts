import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { describe, expect, test, vi } from 'vitest'
import { PortClient } from '../../lib/lists/port-client.js'
import { crawl } from '../../pipeline/index.js'
import { millrace, parseLines, start, tempFolder } from '../support/command.js'
import { anchors, serve } from '../support/site.js'

const PATIENCE = { timeout: 20_000 }

function file(name, content) {
  const path = join(tempFolder(), name)
  writeFileSync(path, content)
  return path
}

describe('lists', () => {
  test('a gzipped UTF-16 export gives the same crawl from a file and from stdin', async () => {
    const site = await serve({ '*': 'x' })
    const csv = `\ufeffShops;;\r\nName;Link;Preis\r\n"A; B";${site.url('/a,b')};1,50\r\nC;${site.url('/ü')};2\r\n`
    const bytes = gzipSync(Buffer.from(csv, 'utf16le'))
    for (const run of [await millrace(['--input', file('shops', bytes)]), await millrace([], { stdin: bytes })]) {
      expect(run.records.map(({ url }) => url).sort()).toEqual([site.url('/%C3%BC'), site.url('/a,b')])
    }
  })

  test('bad lines get records and warnings with their numbers, and the rest goes on', async () => {
    const site = await serve({ '*': 'x' })
    const lines = [
      'not a url',
      site.url('/'.padEnd(1_000_001, 'x')),
      '{"url":"http://me:secret@a.test/","tag":7,"maxDepth":"x"}',
      site.url(),
    ]
    const run = await millrace(['--input', file('urls.txt', lines.join('\n'))])
    const bad = run.records.filter(({ error }) => error?.code === 'invalid-url')
    expect([run.code, bad.map(({ tag }) => tag), site.paths()]).toEqual([0, [undefined, undefined, 7], ['/']])
    for (const line of [1, 2, 3]) expect(run.stderr).toContain(`urls.txt line ${line}`)
    expect(run.stdout + run.stderr).not.toContain('secret')
  })

  test.each([
    ['from,to\nhttp://a.test/,http://b.test/\n', /stdin has URLs in more than one column/],
    ['%PDF-1.7\n', /stdin is a PDF/],
  ])('%j ends with one message, though stdin is still open', async (content, message) => {
    const { child, ended } = start([], { stdin: null })
    child.stdin.write(content)
    const { code, stdout, stderr } = await ended
    expect([code, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]])
  })

  test('a seed object sets the request and the depth, and its tag comes back', async () => {
    const site = await serve({ '*': anchors('/never') })
    const seed = { url: site.url(), tag: { id: 1 }, maxDepth: 0, method: 'post', headers: { 'X-Key': 'v' }, body: 'b' }
    const run = await millrace([], { stdin: JSON.stringify([seed], null, 2) })
    expect(site.pages()).toMatchObject([{ method: 'POST', headers: { 'x-key': 'v', 'content-length': '1' } }])
    expect(run.records).toMatchObject([{ tag: { id: 1 } }])
  })
})

describe('--config', () => {
  test("JSON has the library's keys, and flags win", async () => {
    const site = await serve({ '/': anchors('/a'), '/a': anchors('/b') })
    await millrace([
      '--config',
      file('c.json', '{"depth": 1, "userAgent": "file", "from": "jo@a.test"}'),
      '-A',
      'flag',
      site.url(),
    ])
    expect(site.paths()).toEqual(['/', '/a'])
    expect(site.log[0].headers).toMatchObject({ 'user-agent': 'flag', from: 'jo@a.test' })
  })

  test.each([
    ['{"delay": 1}', /delay.*delayMs/],
    ['{\n"depth": 1\n"from": "x"}', /line 3/],
    ['From jo@a.test\nwaitDurations 1', /line 2.*waitDuration\?/],
  ])('%j is wrong usage', async (content, message) => {
    const run = await millrace(['--config', file('config', content)])
    expect([run.code, run.stderr]).toEqual([2, expect.stringMatching(message)])
  })

  test('a larbin.conf is all that a crawl needs', async () => {
    const other = await serve({ '*': 'x' }, '127.0.0.2')
    const site = await serve({ '/': anchors('/a', '/a.tar', other.url()), '/a': anchors('/b') })
    const conf = `UserAgent larbin_2.6.3 httpPort 0 inputPort 0 pagesConnexions 2 dnsConnexions 1 depthInSite 1
      noExternalLinks waitDuration 0 startUrl ${site.url()} forbiddenExtensions .tar .gz end`
    const { code } = await start(['--config', file('larbin.conf', conf), '--private', 'allow'], { stdin: null }).ended
    expect([code, site.paths(), other.log]).toEqual([0, ['/', '/a'], []])
    expect(site.log[0].headers['user-agent']).toBe('larbin_2.6.3')
  })

  test("Larbin's proxy and domains hold, and links may leave the site", async () => {
    const proxy = await serve({
      'http://a.test/': anchors('http://b.test/', 'http://c.example/'),
      'http://b.test/': 'x',
    })
    const conf = `proxy 127.0.0.1 ${proxy.port}\nstartUrl http://a.test/\nlimitToDomain .test end\n`
    const run = await millrace([
      '--config',
      file('larbin.conf', conf),
      '--resolve',
      '*:127.0.0.1',
      '--private',
      'allow',
    ])
    expect(run.records.map(({ url, status }) => [url, status])).toEqual([
      ['http://a.test/', 200],
      ['http://b.test/', 200],
    ])
  })
})

describe('--listen', () => {
  async function listening(args = []) {
    const { child, output, ended } = start(['--listen', '0', ...args])
    const port = await vi.waitUntil(() => /127\.0\.0\.1:(\d+)/.exec(output.stderr)?.[1], PATIENCE)
    const records = () => parseLines(output.stdout.slice(0, output.stdout.lastIndexOf('\n') + 1))
    return {
      port,
      send: (text) => once(connect(Number(port), '127.0.0.1').end(text).resume(), 'close'),
      records: (count) => vi.waitUntil(() => records().length >= count && records(), PATIENCE),
      stop: () => child.kill('SIGTERM') && ended,
    }
  }

  test("the crawl waits for clients, and takes Larbin's lines", async () => {
    const site = await serve({ '/': anchors('/a'), '/a': anchors('/b') })
    const service = await listening()
    await service.send(`priority:1 depth:1 test:1\n42 ${site.url()}\n`)
    expect(await service.records(2)).toMatchObject([{ url: site.url(), tag: 42 }, { url: site.url('/a') }])
    await service.send(`priority:0 depth:1 test:1\n43 ${site.url()}\n`)
    expect((await service.records(3))[2]).toMatchObject({ tag: 43, error: { code: 'duplicate-url' } })
    await service.send(`priority:0 depth:0 test:0\n${site.url()}\n`)
    await service.records(4)
    expect([(await service.stop()).code, site.paths()]).toEqual([143, ['/', '/a', '/']])
  })

  test('an HTTP request submits nothing', async () => {
    const site = await serve({ '*': 'x' })
    const service = await listening()
    await expect(
      fetch(`http://127.0.0.1:${service.port}/`, { method: 'POST', body: `\n${site.url('/no')}\n` }),
    ).rejects.toThrow()
    await service.send(site.url('/yes'))
    expect(await service.records(1)).toMatchObject([{ url: site.url('/yes') }])
    expect((await service.stop()).stderr).toContain('HTTP request')
    expect(site.paths()).toEqual(['/yes'])
  })

  test('a client gets no file, even with --allow-file', async () => {
    const service = await listening(['--allow-file'])
    await service.send(pathToFileURL(file('page.html', '<title>Mine</title>')).href)
    expect(await service.records(1)).toMatchObject([{ outcome: 'skipped', error: { code: 'unsupported-scheme' } }])
  })

  test("a client's host gets none of the crawl's credentials", async () => {
    const ours = await serve({ '*': 'x' })
    const theirs = await serve({ '*': 'x' }, '127.0.0.2')
    const service = await listening(['--user', 'me:secret', '--header', 'X-Key: secret', ours.url()])
    await service.records(1)
    await service.send(`${theirs.url()}\n${ours.url('/more')}\n`)
    await service.records(3)
    expect(ours.pages().map(({ headers }) => headers['x-key'])).toEqual(['secret', 'secret'])
    expect(theirs.paths()).toEqual(['/'])
    expect(theirs.log.filter(({ headers }) => headers.authorization || headers['x-key'])).toEqual([])
  })

  test('a port that is taken ends the command with 1', async () => {
    const { port } = await serve({})
    const run = await millrace(['--listen', String(port)])
    expect([run.code, run.stderr]).toEqual([1, expect.stringMatching(/--listen.*in use/)])
  })
})

test('a seed from a port on the network reaches no private address', async () => {
  const site = await serve({ '*': 'x' })
  const seeds = new PortClient('client', 'network').push(Buffer.from(`${site.url()}\n`))
  const codes = []
  for await (const page of crawl(seeds)) codes.push(page.error?.code)
  expect([codes, site.log]).toEqual([['private-address'], []])
})
