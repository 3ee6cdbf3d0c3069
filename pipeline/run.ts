import type { Resumable } from '../lib/archive/resumable.js'
import { Router } from '../lib/formats/router.js'
import type { Store } from '../lib/frontier/types.js'
import type { Client, Response } from '../lib/net/types.js'
import { productToken } from '../lib/robots/rules.js'
import { Access } from './access.js'
import type { Seeds } from './items.js'
import { Checkpoints } from './loop/checkpoints.js'
import { Leads } from './loop/leads.js'
import { Loop } from './loop/loop.js'
import { noticesOf } from './notices.js'
import { Cleanups } from './open/cleanups.js'
import { openClients } from './open/clients.js'
import { openStore } from './open/store.js'
import { type Options, type Settings, settingsOf } from './options.js'
import type { Stats } from './stats.js'
import { Tally } from './tally.js'

/** What the stages of one crawl share. */
export interface Run {
  /** Fires when the crawl is broken off or closed. */
  readonly signal: AbortSignal
  /** The crawl's figures at this moment. */
  stats(): Stats
  /** Adds to a counter of your own. It appears in `stats()`, on the dashboard and in the metrics. */
  count(name: string, by?: number): void
  /** Makes a sink resume with the state. Call it before the sink pulls its first page. */
  attach<Position>(name: string, sink: Resumable<Position>): Promise<void>
  /** Starts no more requests. Those in flight get 3 s, and the rest stay queued. */
  stop(): void
  /** Ends the crawl, stores its state, and leaves no socket, timer or temporary file. */
  close(): Promise<void>

  /** @internal */ readonly options: Settings
  /** @internal */ readonly loop: Loop
  /** @internal */ readonly store: Store
  /** @internal */ readonly checkpoints: Checkpoints
  /** @internal */ readonly leads: Leads
  /** @internal */ readonly access: Access
  /** @internal */ readonly router: Router
  /** @internal */ readonly tally: Tally
  /** @internal */ readonly demand: Demand
  /** @internal */ readonly client: Client
  /** @internal The client without the cache. */ readonly directClient: Client
  /** @internal What comes in through the input port. */ readonly portSeeds: Seeds | undefined
  /** @internal */ warn(message: string): void
}

/** @internal What the sinks need of the fetcher. */
export interface Demand {
  /** The body of every page that is ok. */
  bodies: boolean
  /** Every body, and the messages as they went over the wire. */
  wire: boolean
  /** Hears of the requests that give no page: those for robots.txt. */
  onSideFetch?(url: string, response: Response): Promise<void>
}

/**
 * Checks the options, and opens what the stages share. The caller closes it.
 *
 * @example
 * const run = await openRun({ depth: 2 })
 * try {
 *   for await (const page of pipe(source(run, seeds), …, extractLinks(run))) console.log(page.url)
 * } finally {
 *   await run.close()
 * }
 */
export async function openRun(given: Options = {}): Promise<Run> {
  const options = settingsOf(given)
  const loop = new Loop(options.concurrency)
  const cleanups = new Cleanups()
  try {
    return await assemble(options, loop, cleanups)
  } catch (error) {
    loop.abort()
    await cleanups.run().catch(() => {})
    throw error
  }
}

async function assemble(options: Settings, loop: Loop, cleanups: Cleanups): Promise<Run> {
  const { log, warn } = noticesOf(options)
  const tally = new Tally(options.verbose ? log : undefined)
  const router = new Router({ ...options, agent: productToken(options.userAgent) })
  await router.check()
  cleanups.defer(() => router.close())

  const store = await openStore(options, loop, warn)
  cleanups.defer(() => store.close())
  const checkpoints = new Checkpoints(store, loop, options.scratch)
  cleanups.defer(() => checkpoints.close())
  const { client, directClient } = await openClients(options, store, warn)
  cleanups.defer(() => client.close())
  loop.begin({ signal: options.signal, maxTimeMs: options.maxTimeMs, cutOff: () => client.abort() })

  const stats = (): Stats => tally.snapshot(store.frontier, loop.stopReason !== undefined)
  if (options.dashboard) {
    const dashboard = await (await import('./dashboard/server.js')).openDashboard(options.dashboard, stats)
    cleanups.defer(() => dashboard.close())
    log(`dashboard: ${dashboard.url}`)
  }
  const port = options.listen && (await (await import('../lib/lists/port.js')).openSeedPort(options.listen, warn))
  if (port) {
    cleanups.defer(() => port.close())
    log(`listening for seeds: ${port.address}`)
  }
  cleanups.defer(() => tally.end())
  cleanups.defer(() => loop.abort())

  return {
    signal: loop.signal,
    stats,
    count: (name, by = 1) => tally.count(name, by),
    attach: (name, sink) => checkpoints.attach(name, sink),
    stop: () => loop.stop('stop()'),
    close: () => cleanups.run(),
    options,
    loop,
    store,
    checkpoints,
    leads: new Leads(options, loop, store.notes, tally),
    access: new Access(options, store.named),
    router,
    tally,
    demand: { bodies: false, wire: false },
    client,
    directClient,
    portSeeds: port?.seeds,
    warn,
  }
}
