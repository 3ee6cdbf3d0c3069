// Follows only the links of pages that mention a word, and prints those pages.
// Usage: node samples/focused-crawl.js URL WORD
import { pipe } from 'it-pipe'
import { dedup, extractLinks, fetcher, normalize, openRun, polite, route, scope, source } from 'millrace'

const [seed, word] = process.argv.slice(2)

async function* onTopic(pages) {
  for await (const page of pages) {
    if (page.outcome === 'redirect' || page.text?.toLowerCase().includes(word)) yield page
    else run.count('off topic')
  }
}

const run = await openRun({ with: ['text'], priority: (job) => (job.url.includes(word) ? 1 : 0) })
try {
  const jobs = pipe(source(run, [seed]), normalize(run), scope(run), dedup(run), polite(run))
  for await (const page of pipe(jobs, fetcher(run), route(run), onTopic, extractLinks(run))) console.log(page.url)
  console.log(run.stats().counters)
} finally {
  await run.close()
}
