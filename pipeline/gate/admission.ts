import type { NetError } from '../../lib/net/types.js'
import { isWeb, paceHostOf } from '../../lib/url/host.js'
import type { Job } from '../items.js'
import type { Run } from '../run.js'
import { add } from '../tally.js'
import type { Ticket } from '../ticket.js'
import { entryOf } from './entries.js'
import { type Origin, Origins } from './origins.js'
import { reservePage } from './page-limits.js'
import type { Permit } from './permit.js'

/** Decides what becomes of a job whose host is ready: it goes on, goes on as refused, or goes no further. */
export class Admission {
  readonly #run: Run
  readonly #origins: Origins

  constructor(run: Run) {
    this.#run = run
    this.#origins = new Origins(run)
  }

  async admit(permit: Permit, ticket: Ticket): Promise<Job | undefined> {
    const { options, tally, loop } = this.#run
    const { job, lease } = permit
    if (lease.repeat) return this.#repeated(permit, ticket)
    if (job.error) return job
    if (lease.barred) return refused(job, { code: 'wait-too-long', message: lease.barred })
    const url = URL.parse(job.url)
    if (!url) return refused(job, { code: 'invalid-url', message: 'not a URL' })

    if (isWeb(job.url)) {
      if (options.perIp && !job.address && (await this.#moveToAddress(job, url))) return undefined
      permit.origin = await this.#originOf(permit, url)
      const refusal = this.#refusal(permit.origin, job)
      if (options.sitemaps && job.kind === 'seed') this.#feedSitemaps(permit.origin, url, job, ticket)
      if (refusal) return refused(job, refusal)
      if (!this.#keepsCrawlDelay(permit)) return undefined
    }
    if (options.maxPages === undefined && options.maxHostPages === undefined) return job
    const quotas = await reservePage(this.#run, paceHostOf(url))
    permit.quotas = quotas ?? []
    if (quotas) return job
    if (loop.stopReason) permit.giveBack()
    else tally.turnAway('max-host-pages', job)
    return undefined
  }

  /** A URL that was seen, but has been reached by a shorter path, or is a seed whose tag must come back. */
  async #repeated({ job, lease }: Permit, ticket: Ticket): Promise<Job | undefined> {
    if (lease.repeat?.closer) await this.#run.leads.comeCloser(job, ticket)
    if (!lease.repeat?.answer) return undefined
    return refused(job, job.error ?? { code: 'duplicate-url', message: 'the crawl has this URL already' })
  }

  /** Moves a job to the queue of its address. The move has a key, so that a resume does not make it twice. */
  async #moveToAddress(job: Job, url: URL): Promise<boolean> {
    const { client, store, options } = this.#run
    const address = await client.addressOf(url.hostname)
    if (address === undefined) return false
    const seenAs = `moved ${job.seenAs ?? job.key ?? job.url}`
    if (store.seen.add(seenAs) !== 'new') return true
    store.frontier.add({ ...entryOf({ ...job, address, seenAs, receipt: undefined }, options), host: address })
    return true
  }

  async #originOf(permit: Permit, url: URL): Promise<Origin> {
    const { access, tally } = this.#run
    const { allowPrivate } = await access.rightsOf(url, permit.job.port)
    const key = allowPrivate ? url.origin : `public ${url.origin}`
    const known = this.#origins.peek(key)
    if (known) return known
    add(tally.loadingRobots, permit.lease.host, 1)
    const origin = await permit.waitAside(this.#origins.load(key, url.origin, permit.job))
    add(tally.loadingRobots, permit.lease.host, -1)
    return origin
  }

  #refusal({ error, rules }: Origin, job: Job): NetError | undefined {
    if (error || this.#run.options.noRobots || !rules || rules.allows(job.url)) return error
    return { code: 'robots', message: 'robots.txt forbids this URL; --no-robots fetches it all the same' }
  }

  /** Tells the frontier of a Crawl-delay. A lease from before it knew may be too early, and goes back. */
  #keepsCrawlDelay(permit: Permit): boolean {
    const { options, store } = this.#run
    const { host, delayMs } = permit.lease
    const ms = options.noRobots ? 0 : (permit.origin?.rules?.crawlDelayMs ?? 0)
    if (ms <= delayMs) return true
    store.frontier.pause(host, { delayMs: ms })
    permit.giveBack()
    return false
  }

  #feedSitemaps(origin: Origin, url: URL, { url: seed, maxDepth, port }: Job, ticket: Ticket): void {
    if (origin.error || origin.sitemapsFed) return
    origin.sitemapsFed = true
    const referrer = `${url.origin}/robots.txt`
    for (const named of origin.rules?.sitemaps.length ? origin.rules.sitemaps : ['/sitemap.xml']) {
      const href = URL.parse(named, referrer)?.href ?? ''
      if (isWeb(href))
        this.#run.loop.feed({ url: href, kind: 'sitemap', depth: 0, referrer, seed, maxDepth, port }, ticket)
    }
  }
}

function refused(job: Job, error: NetError): Job {
  return { ...job, error }
}
