import { setTimeout as sleep } from 'node:timers/promises'
import { LRUCache } from 'lru-cache'
import type { NetError, Response } from '../../lib/net/types.js'
import { fetchRobots, type RobotsFile } from '../../lib/robots/fetch.js'
import { parseRobots, productToken, ROBOTS_BYTES, type RobotsRules } from '../../lib/robots/rules.js'
import type { Job } from '../items.js'
import type { Run } from '../run.js'
import { isThrottled, retryAfterMs, retryWaitMs, tooLong } from './back-off.js'

const RULES_LAST_MS = 24 * 60 * 60_000
const FAILURE_LASTS_MS = 60_000
const MAX_BYTES = 48_000_000
const ENTRY_BYTES = 1000
/** After this many requests in a row with no answer, an origin is checked for being down. */
const SILENCES_BEFORE_CHECK = 3
const MAX_ASKS = 100

/** What is known of an origin: its rules, or why none of its URLs can be fetched. */
export interface Origin {
  rules?: RobotsRules
  error?: NetError
  /** Requests in a row that got no answer. */
  silences: number
  expiresAt: number
  sitemapsFed?: boolean
}

/** Reads each origin's robots.txt, which is also how an origin is found to be down. */
export class Origins {
  readonly #run: Run
  readonly #known = new LRUCache<string, Origin>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ rules }) => ENTRY_BYTES + Math.ceil(rules?.size ?? 0),
  })
  readonly #loading = new Map<string, Promise<Origin>>()
  readonly #readsRobots: boolean

  constructor(run: Run) {
    this.#run = run
    this.#readsRobots = !run.options.noRobots || run.options.sitemaps
  }

  /** What is known and still holds. `key` tells apart callers whose rights differ. */
  peek(key: string): Origin | undefined {
    const known = this.#known.get(key)
    if (known) return known.expiresAt > Date.now() && known.silences < SILENCES_BEFORE_CHECK ? known : undefined
    return this.#readsRobots ? undefined : this.#remember(key, {}, RULES_LAST_MS)
  }

  /** Finds out, in a slot of its own that it takes at once. */
  load(key: string, origin: string, job: Job): Promise<Origin> {
    let loading = this.#loading.get(key)
    if (!loading) {
      this.#run.loop.slots.take()
      loading = this.#load(key, origin, job).finally(() => this.#loading.delete(key))
      this.#loading.set(key, loading)
    }
    return loading
  }

  async #load(key: string, origin: string, job: Job): Promise<Origin> {
    const { options, store, loop } = this.#run
    const before = this.#known.get(key)
    const isShared = store.kind === 'shared' && this.#readsRobots
    try {
      const [until, stored] = (isShared && !before && (await store.notes.get(`robots:${origin}`))?.split(' ')) || []
      const lastsMs = Number(until) - Date.now()
      if (lastsMs > 0) return this.#rememberRules(key, Buffer.from(stored ?? '', 'base64'), lastsMs)
      // An origin that has been up gets more patience, since its whole queue is at stake.
      const file = await this.#fetchPatiently(
        origin,
        job,
        before && !before.error ? 2 * options.retries : options.retries,
      )
      if (file.error) return this.#rememberFailure(key, file, before)
      const note = `${Date.now() + RULES_LAST_MS} ${Buffer.from(file.bytes).toString('base64')}`
      if (isShared) store.notes.set(`robots:${origin}`, note)
      return this.#rememberRules(key, file.bytes, RULES_LAST_MS)
    } finally {
      loop.slots.release()
    }
  }

  async #fetchPatiently(origin: string, job: Job, retries: number): Promise<RobotsFile> {
    const { options, loop } = this.#run
    for (let failures = 0, asks = 0; ; ) {
      const file = await fetchRobots(origin, (url) => this.#get(url, job))
      if (!file.error || (job.guessed && file.error.notListening)) return file
      const { head } = file.response
      const askedMs = (isThrottled(head) && retryAfterMs(head)) || 0
      if (askedMs > options.maxWaitMs) {
        return {
          ...file,
          error: { code: 'wait-too-long', message: tooLong('Retry-After', askedMs, options.maxWaitMs) },
        }
      }
      const again = file.error.askAgain ? ++asks <= MAX_ASKS : file.error.transient && ++failures <= retries
      if (!again) return file
      loop.slots.release()
      const waitMs = Math.max(options.delayMs, askedMs, file.error.askAgain ? 20 * asks : retryWaitMs(failures))
      await sleep(waitMs, undefined, { signal: loop.signal })
      await loop.slots.acquire()
    }
  }

  /** With robots.txt turned off, the check for being down asks for the front page's head instead. */
  async #get(url: string, job: Job): Promise<Response> {
    const { access, directClient, demand } = this.#run
    const target = this.#readsRobots ? url : new URL('/', url).href
    const response = await directClient.request({
      url: target,
      method: this.#readsRobots ? 'GET' : 'HEAD',
      ...(await access.rightsOf(new URL(target), job.port)),
      keepRaw: demand.wire,
      limit: ({ status }) => (status < 300 || demand.wire ? ROBOTS_BYTES + 1 : 0),
    })
    if (response.head && this.#readsRobots) await demand.onSideFetch?.(url, response)
    return response
  }

  #rememberRules(key: string, bytes: Uint8Array, lastsMs: number): Origin {
    return this.#remember(key, { rules: parseRobots(bytes, productToken(this.#run.options.userAgent)) }, lastsMs)
  }

  #rememberFailure(key: string, { error, response }: RobotsFile & { error: NetError }, before?: Origin): Origin {
    // Where only robots.txt fails, the rules that were read before still serve, as RFC 9309 allows.
    const mayGoOn = this.#run.options.noRobots || (before?.rules !== undefined && before.expiresAt > Date.now())
    if (mayGoOn && error.code === 'robots-unreachable')
      return this.#remember(key, { rules: before?.rules }, FAILURE_LASTS_MS)
    const askedMs = (isThrottled(response.head) && retryAfterMs(response.head)) || 0
    return this.#remember(key, { error }, Math.max(FAILURE_LASTS_MS, askedMs))
  }

  #remember(key: string, facts: Pick<Origin, 'rules' | 'error'>, lastsMs: number): Origin {
    const origin = { ...facts, silences: 0, expiresAt: Date.now() + lastsMs }
    this.#known.set(key, origin)
    return origin
  }
}
