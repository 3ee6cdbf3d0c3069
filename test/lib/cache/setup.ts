// A site, a cache folder, and crawls of one request each through the real client.
import { randomUUID } from 'node:crypto'
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { withCache } from '../../../lib/cache/client.js'
import { openClient } from '../../../lib/net/client.js'
import { tempFolder } from '../../support/command.js'
import { answer, send, serve, status } from '../../support/site.js'

export const fresh = (body, headers = {}) => send(body, { 'cache-control': 'max-age=3600', ...headers })

/** A page with an ETag, which answers 304 with `later` as its headers. */
export function tagged(body, etag, headers = {}, later = {}) {
  return (request, response) => {
    const route = request.headers['if-none-match'] === etag ? status(304, later) : send(body, { etag, ...headers })
    answer(route, request, response)
  }
}

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())

export async function realClient() {
  const limits = { dnsConcurrency: 4, timeoutMs: 30_000, concurrency: 8, perHost: 8 }
  const off = { cookies: false, insecure: false, http2: false, allowFile: false }
  const client = await openClient({ userAgent: 'test', referer: true, ...limits, ...off }, { warn() {} })
  onTestFinished(() => client.close())
  return client
}

export const requestFor = (url, more = {}) => ({
  url,
  method: 'GET',
  allowPrivate: true,
  trusted: true,
  limit: () => 1e8,
  ...more,
})

export async function setup(route) {
  const site = await serve({ '/': route })
  const folder = join(tempFolder(), 'cache')
  const warnings = []

  async function open(options = {}) {
    const defaults = { refresh: false, headers: {}, crawlId: randomUUID(), warn: (text) => warnings.push(text) }
    const client = await withCache(await realClient(), folder, { ...defaults, ...options })
    onTestFinished(() => client.close())
    return client
  }

  /** Fetches the page in a crawl of its own. */
  async function crawl(request = {}, options = {}) {
    const client = await open(options)
    const response = await client.request(requestFor(site.url(), request))
    const text = (await response.body?.bytes())?.toString()
    const raw = await response.wire?.body?.bytes()
    await client.close()
    return { ...response, status: response.head?.status, text, raw }
  }

  /** Puts each route on the site in turn, and crawls it. */
  async function crawlEach(routes, request = {}, options = {}) {
    const responses = []
    for (const next of routes) {
      site.routes['/'] = next
      responses.push(await crawl(request, options))
    }
    return responses
  }

  const files = (ending = '') => filesIn(folder).filter((path) => path.endsWith(ending))
  const sent = (name) => site.log.map(({ headers }) => headers[name])
  return { site, folder, warnings, open, crawl, crawlEach, files, sent }
}
