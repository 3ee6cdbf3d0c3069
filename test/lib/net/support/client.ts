// A client with plain defaults, which closes when its test ends and never asks the system's name servers.
import { onTestFinished } from 'vitest'
import { openClient } from '../../../../lib/net/client.js'

// The machine's own proxies must not reach the tests.
for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name]

export const OPTIONS = {
  userAgent: 'millrace/test',
  referer: true,
  cookies: true,
  resolve: { '*': '127.0.0.1' },
  dnsConcurrency: 8,
  insecure: false,
  http2: false,
  timeoutMs: 30_000,
  concurrency: 8,
  perHost: 2,
  allowFile: false,
}

export const requestFor = (url, more = {}) => ({
  url,
  method: 'GET',
  allowPrivate: true,
  trusted: false,
  limit: () => 10_000_000,
  ...more,
})

/** `once` makes one request. `get` also asks again when told to, as the crawl does. Both add the body as `text`. */
export async function connect(options = {}, context = {}) {
  const warnings = []
  const client = await openClient({ ...OPTIONS, ...options }, { warn: (text) => warnings.push(text), ...context })
  onTestFinished(() => client.close())
  const once = async (url, more) => {
    const response = await client.request(requestFor(url, more))
    return { ...response, status: response.head?.status, text: (await response.body?.bytes())?.toString() }
  }
  const get = async (url, more) => {
    const response = await once(url, more)
    return response.error?.askAgain ? once(url, more) : response
  }
  return { client, once, get, warnings }
}
