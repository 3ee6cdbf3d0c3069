import type { Store } from '../../lib/frontier/types.js'
import { openClient } from '../../lib/net/client.js'
import type { Client, ClientContext } from '../../lib/net/types.js'
import { defined } from '../fetch/page.js'
import type { Settings } from '../options.js'

/** Opens the client, and puts the cache in front of it if there is one. Closing `client` closes both. */
export async function openClients(
  options: Settings,
  store: Store | undefined,
  warn: ClientContext['warn'],
): Promise<{ client: Client; directClient: Client }> {
  const { cache, refresh, userAgent, accept, language, header, user } = options
  const directClient = await openClient(
    { ...options, referer: !options.noReferer, cookies: options.cookies ?? !options.noCookies },
    { notes: store?.kind === 'memory' ? undefined : store?.notes, warn },
  )
  if (cache === undefined) return { client: directClient, directClient }
  try {
    const { withCache } = await import('../../lib/cache/client.js')
    const sent = { 'user-agent': userAgent, accept, 'accept-language': language, authorization: user, ...header }
    const headers = defined(sent) as Record<string, string>
    const newId = crypto.randomUUID()
    const crawlId = (await store?.notes.claim('crawl', newId)) ?? newId
    // The cache tells a resume by this id, so it is stored before the first page.
    await store?.checkpoint(async () => {})
    return { client: await withCache(directClient, cache, { refresh, headers, crawlId, warn }), directClient }
  } catch (error) {
    await directClient.close()
    throw error
  }
}
