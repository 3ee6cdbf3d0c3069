import { crawl } from '../../pipeline/index.js'

/** Crawls in this process, with no delay, retries or warnings unless `options` has them. */
export async function crawled(seeds, options = {}) {
  const pages = []
  const warnings = []
  const settings = { delayMs: 0, retries: 0, log: (line) => warnings.push(line), ...options }
  for await (const page of crawl([seeds].flat(), settings)) pages.push(page)
  return {
    pages,
    warnings,
    page: (url) => pages.findLast((page) => page.url === url),
    codes: () => pages.flatMap(({ error }) => error?.code ?? []),
  }
}
