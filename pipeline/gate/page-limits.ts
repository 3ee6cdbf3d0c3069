import { setTimeout as sleep } from 'node:timers/promises'
import type { Run } from '../run.js'

const ALL_PAGES = 'pages'
/** How soon to ask again while the last pages of a limit are in flight, here or on another worker. */
const ASK_AGAIN_MS = 50

/** Reserves a page of `maxHostPages` and of `maxPages`. It gives the quotas that it took, or nothing past a limit. */
export async function reservePage(run: Run, host: string): Promise<string[] | undefined> {
  const { maxPages, maxHostPages } = run.options
  const taken: string[] = []
  for (const [name, max] of [[`host ${host}`, maxHostPages] as const, [ALL_PAGES, maxPages] as const]) {
    if (max === undefined) continue
    if (!(await reserve(run, name, max))) {
      settlePage(run, taken, false)
      if (name === ALL_PAGES) run.loop.stop('--max-pages')
      return undefined
    }
    taken.push(name)
  }
  return taken
}

/** Uses up or gives back what `reservePage` took. */
export function settlePage(run: Run, taken: string[], used: boolean): void {
  for (const name of taken) run.store.quotas.settle(name, used)
  if (used) stopIfSpent(run).catch((error) => run.loop.fail(error))
}

/** Stops the crawl once it has all its pages, so that it does not wait for a host only to find that out. */
async function stopIfSpent(run: Run): Promise<void> {
  const { maxPages } = run.options
  if (maxPages === undefined) return
  const answer = await run.store.quotas.reserve(ALL_PAGES, maxPages)
  if (answer === 'granted') run.store.quotas.settle(ALL_PAGES, false)
  if (answer === 'spent') run.loop.stop('--max-pages')
}

async function reserve({ store, signal }: Run, name: string, max: number): Promise<boolean> {
  for (;;) {
    const answer = await store.quotas.reserve(name, max)
    if (answer !== 'busy') return answer === 'granted'
    await sleep(ASK_AGAIN_MS, undefined, { signal })
  }
}
