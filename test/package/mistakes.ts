// A user's mistakes. The compiler must refuse each line of the list, and no other.
import { pipe } from 'it-pipe'
import { crawl, dedup, extractLinks, fetcher, jsonl, openRun, polite, route, source } from 'millrace'

const run = await openRun()
const jobs = source(run, [])

export const mistakes = [
  pipe(jobs, route(run)),
  pipe(jobs, jsonl(run, 'a.jsonl')),
  pipe(jobs, extractLinks(run), fetcher(run)),
  pipe(jobs, fetcher(run), polite(run)),
  pipe(jobs, fetcher(run), dedup(run)),
  pipe(jobs, fetcher(run), fetcher(run)),
  crawl([], { delay: 1 }),
  crawl([], { scope: 'site' }),
  run.store,
]
