import { setTimeout as sleep } from 'node:timers/promises'
import type { NetError, Response } from '../../lib/net/types.js'
import { fetchRobots } from '../../lib/robots/fetch.js'
import { ROBOTS_BYTES } from '../../lib/robots/rules.js'
import type { Job } from '../items.js'
import type { Run } from '../run.js'
import { isThrottled, retryAfterMs, retryWaitMs, tooLong } from './back-off.js'

/** How long what is known of robots.txt holds. */
export const RULES_LAST_MS = 24 * 60 * 60_000
const FAILURE_LASTS_MS = 60_000
const MAX_ASKS = 100

/** An origin's robots.txt, or why it could not be had, and how long that holds. */
export type RobotsAnswer = { lastsMs: number } & ({ bytes: Uint8Array; error?: undefined } | { error: NetError })

/** Whether a crawl has any use for robots.txt. Without one, the head of `/` shows whether an origin is up. */
export function readsRobots({ options }: Run): boolean {
  return !options.noRobots || options.sitemaps
}

/**
 * Gets an origin's robots.txt, from another worker's note or else from the origin. It takes a slot at once, and has
 * one except while it waits to try again. An origin that `wasUp` gets more tries, since its whole queue is at stake.
 */
export async function readRobots(run: Run, origin: string, job: Job, wasUp: boolean): Promise<RobotsAnswer> {
  const { store, loop } = run
  const note = store.kind === 'shared' && readsRobots(run) ? `robots:${origin}` : undefined
  loop.slots.take()
  try {
    const noted = note && !wasUp ? fromNote(await store.notes.get(note)) : undefined
    const answer = noted ?? (await fetchPatiently(run, origin, job, wasUp))
    if (note && !noted && !answer.error) store.notes.set(note, toNote(answer.bytes))
    return answer
  } finally {
    // Those who waited for the answer ask for a slot first, and so keep their turn.
    setImmediate(() => loop.slots.release())
  }
}

async function fetchPatiently(run: Run, origin: string, job: Job, wasUp: boolean): Promise<RobotsAnswer> {
  const { retries, maxWaitMs, delayMs } = run.options
  for (let failures = 0, asks = 0; ; ) {
    const file = await fetchRobots(origin, (url) => get(run, url, job))
    if (!file.error) return { bytes: file.bytes, lastsMs: RULES_LAST_MS }
    const { error, response } = file
    const askedMs = (isThrottled(response.head) && retryAfterMs(response.head)) || 0
    const lastsMs = Math.max(FAILURE_LASTS_MS, askedMs)
    if (askedMs > maxWaitMs) {
      return { error: { code: 'wait-too-long', message: tooLong('Retry-After', askedMs, maxWaitMs) }, lastsMs }
    }

    const mostFailures = wasUp && error.code !== 'timeout' ? 2 * retries : retries
    const mayPass = error.askAgain ? ++asks <= MAX_ASKS : error.transient && ++failures <= mostFailures
    if (!mayPass || (job.guessed && error.notListening)) return { error, lastsMs }
    await rest(run, Math.max(delayMs, askedMs, error.askAgain ? 20 * asks : retryWaitMs(failures)))
  }
}

async function rest({ loop }: Run, ms: number): Promise<void> {
  loop.slots.release()
  await sleep(ms, undefined, { signal: loop.signal })
  await loop.slots.acquire()
}

async function get(run: Run, url: string, job: Job): Promise<Response> {
  const { access, directClient, demand } = run
  const [method, target] = readsRobots(run) ? ['GET', url] : ['HEAD', new URL('/', url).href]
  const response = await directClient.request({
    url: target,
    method,
    ...(await access.rightsOf(new URL(target), job.port)),
    keepRaw: demand.wire,
    limit: ({ status }) => (status < 300 || demand.wire ? ROBOTS_BYTES + 1 : 0),
  })
  if (response.head && method === 'GET') await demand.onSideFetch?.(url, response)
  return response
}

function toNote(bytes: Uint8Array): string {
  return `${Date.now() + RULES_LAST_MS} ${Buffer.from(bytes).toString('base64')}`
}

function fromNote(note = ''): RobotsAnswer | undefined {
  const [until, base64 = ''] = note.split(' ')
  const lastsMs = Number(until) - Date.now()
  return lastsMs > 0 ? { bytes: Buffer.from(base64, 'base64'), lastsMs } : undefined
}
