import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { COMMAND, millrace, parseLines, start, startNode, tempFolder } from '../support/command.js'
import { program } from '../support/needs.js'
import { freePort } from '../support/nginx.js'
import { REDIS_SERVER, startRedis, until } from '../support/redis.js'
import { anchors, late, plain, pyramid, range, send, serve } from '../support/site.js'

async function redisWith(settings) {
  const redis = await startRedis(settings)
  onTestFinished(redis.stop)
  return { ...redis, state: ['--state', redis.url, '--name', 'news'] }
}

const statusOf = (state) => startNode([COMMAND, 'status', ...state]).ended

/** Starts workers that have no seeds yet, and waits until all have joined. */
async function startIdle(redis, count, args = []) {
  const workers = range(count).map(() => start([...redis.state, ...args], { stdin: null }))
  await until(async () => {
    const [key] = await redis.call('KEYS', '*:workers')
    return key && (await redis.call('ZCARD', key)) === count
  })
  return workers
}

async function crawlTogether(redis, seed, args) {
  const workers = await startIdle(redis, 2, args)
  workers[0].child.stdin.end(seed)
  workers[1].child.stdin.end()
  const results = await Promise.all(workers.map(({ ended }) => ended))
  expect(results.map(({ code }) => code)).toEqual([0, 0])
  return results.map(({ stdout }) => parseLines(stdout))
}

describe.skipIf(!REDIS_SERVER)('a crawl on Redis', () => {
  test('is shared by its workers, with its scope, cookies, slots and fingerprints', async () => {
    const site = await serve({
      '/': send(
        anchors(
          range(60).map((index) => `/${index}`),
          'http://elsewhere.test/',
        ),
        { 'set-cookie': 'id=7' },
      ),
      '*': late(40, 'the same'),
    })
    const outputs = await crawlTogether(await redisWith(), site.url(), ['--per-host', '2'])
    expect(outputs.map((records) => records.length > 0)).toEqual([true, true])
    expect(outputs.flat()).toHaveLength(61)
    expect(outputs.flat().filter(({ duplicateOf }) => duplicateOf)).toHaveLength(59)
    expect(site.pages().filter(({ headers }) => headers.cookie === 'id=7')).toHaveLength(60)
    expect(Math.max(...site.pages().map(({ active }) => active))).toBe(2)
    expect(site.log).toHaveLength(62)
  })

  test('keeps a Crawl-delay and --max-pages for all workers together', async () => {
    const site = await serve({ ...pyramid(40), '/robots.txt': plain('User-agent: *\nCrawl-delay: 0.2') })
    const outputs = await crawlTogether(await redisWith(), site.url(), ['--max-pages', '8'])
    expect([outputs.flat().length, site.pages().length]).toEqual([8, 8])
    expect(site.pages()[7].at - site.pages()[0].at).toBeGreaterThan(6 * 200)
  })

  test('takes at most two round trips for a page', async () => {
    const [redis, site] = [await redisWith(), await serve(pyramid(300))]
    expect((await millrace([...redis.state, site.url()])).records).toHaveLength(300)
    const [, calls] = /cmdstat_evalsha:calls=(\d+)/.exec(await redis.call('INFO', 'commandstats'))
    expect(Number(calls)).toBeLessThanOrEqual(600)
  })

  test('takes no more round trips for a Crawl-delay', async () => {
    const redis = await redisWith()
    const site = await serve({ ...pyramid(30), '/robots.txt': plain('User-agent: *\nCrawl-delay: 0.05') })
    expect((await millrace([...redis.state, site.url()])).records).toHaveLength(30)
    const [, calls] = /cmdstat_evalsha:calls=(\d+)/.exec(await redis.call('INFO', 'commandstats'))
    // Joining, robots.txt and leaving take a few.
    expect(Number(calls)).toBeLessThan(2 * 30 + 20)
  })

  test('goes on where it stopped, shows its progress, and starts again with --scratch', async () => {
    const [{ state }, site] = [await redisWith(), await serve(pyramid(13))]
    const first = start([...state, '--delay', '100ms', site.url()])
    await until(() => site.pages().length >= 2)
    first.child.kill('SIGTERM')
    expect((await first.ended).code).toBe(143)
    const second = await millrace([...state, '--delay', '100ms', site.url()])
    expect(second.code, second.stderr).toBe(0)
    expect(site.paths()).toHaveLength(13)
    expect((await statusOf(state)).stdout).toMatch(/finished\s+done +13\s+queued +0/)
    expect((await millrace([...state, '--scratch', site.url()])).records).toHaveLength(13)
  })

  test('turns away other options, and --scratch, while a worker is alive', async () => {
    const redis = await redisWith()
    await startIdle(redis, 1)
    const [slower, scratch] = await Promise.all(
      [['--delay', '2'], ['--scratch']].map((args) => millrace([...redis.state, ...args])),
    )
    expect(slower).toMatchObject({ code: 2, stderr: expect.stringContaining('--delay') })
    expect(scratch).toMatchObject({ code: 2, stderr: expect.stringContaining('live workers') })
  })

  test('stores no credentials', async () => {
    const [redis, site] = [await redisWith(), await serve(pyramid(4))]
    const seed = site.url().replace('//', '//me:secret-1@')
    const cookies = join(tempFolder(), 'cookies.txt')
    writeFileSync(cookies, '127.0.0.1\tFALSE\t/\tFALSE\t0\tlogin\tsecret-4\n')
    site.routes['/'] = send(site.routes['/'], { 'set-cookie': 'visit=1' })
    await millrace([...redis.state, '--header', 'X-Key: secret-2', '--user', 'me:secret-3', '--cookies', cookies, seed])
    const stdin = JSON.stringify({ url: site.url('/own'), headers: { Authorization: 'secret-5' } })
    const { records } = await millrace(redis.state, { stdin })
    expect(records).toMatchObject([{ error: { code: 'invalid-url', message: expect.stringContaining('--header') } }])
    expect(site.pages().map(({ headers }) => headers['x-key'])).toEqual(Array(4).fill('secret-2'))
    const folder = join(redis.folder, 'appendonlydir')
    const written = readdirSync(folder)
      .map((file) => readFileSync(join(folder, file), 'latin1'))
      .join()
    expect(written).toContain(site.url('/3'))
    expect(written).not.toMatch(new RegExp(`secret|${btoa('me:secret')}`))
  })

  test('takes a password, and prints none when it is wrong or nobody answers', async () => {
    const [redis, site] = [await redisWith({ requirepass: 'secret@1' }), await serve(pyramid(4))]
    const crawl = (login, port) => millrace(['--state', `redis://${login}127.0.0.1:${port}`, '--verbose', site.url()])
    const results = await Promise.all([
      crawl(':secret%401@', redis.port),
      crawl(':secret2@', redis.port),
      crawl('', redis.port),
      crawl(':secret3@', await freePort()),
    ])
    expect(results).toMatchObject([
      { code: 0, records: { length: 4 } },
      { code: 1, stderr: expect.stringContaining('WRONGPASS') },
      { code: 1, stderr: expect.stringContaining('NOAUTH') },
      { code: 1, stderr: expect.stringMatching(/cannot connect to Redis.*ECONNREFUSED/) },
    ])
    expect(JSON.stringify(results)).not.toContain('secret')
  })

  test.skipIf(!program('openssl'))('speaks TLS, to a server that it trusts', async () => {
    const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(tempFolder(), name))
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=redis -addext subjectAltName=IP:127.0.0.1'
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' })
    const port = await freePort()
    await redisWith({ 'tls-port': port, 'tls-cert-file': cert, 'tls-key-file': key, 'tls-auth-clients': 'no' })
    const args = ['--state', `rediss://127.0.0.1:${port}`, (await serve(pyramid(4))).url()]
    expect(await millrace(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('certificate') })
    expect((await millrace(args, { env: { NODE_EXTRA_CA_CERTS: cert } })).records).toHaveLength(4)
  })
})
