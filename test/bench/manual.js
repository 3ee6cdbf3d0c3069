// A race over one of Debian's manuals behind nginx.
import { existsSync } from 'node:fs'
import { startNginx } from '../support/nginx.js'
import { inTurn, measure, millrace } from './process.js'
import { COSTS, costs, count, printTable } from './report.js'

/** millrace as a contender, with more flags if wanted. */
export const millraceWith =
  (...flags) =>
  (url) =>
    measure(millrace('--delay', '0', '--per-host', '16', ...flags, url))

/**
 * Runs the contenders in turn and prints their costs. It fails unless every run reached the same HTML pages as
 * the first, as nginx logged them.
 */
export async function race(root, contenders, runs) {
  if (!existsSync(root)) throw new Error(`${root} is missing. It comes with a Debian package.`)
  const nginx = await startNginx(root)
  const faults = new Set()
  let expected

  const taskOf = (name, crawl) => async () => {
    const result = await crawl(nginx.url())
    const pages = new Set(await nginx.takePages())
    expected ??= pages
    const odd = [...expected, ...pages].filter((page) => expected.has(page) !== pages.has(page))
    if (odd.length > 0) faults.add(`${name} differs in ${count(odd.length)} pages, such as ${odd[0]}`)
    return { ...result, pages: pages.size }
  }

  try {
    const tasks = Object.entries(contenders).map(([name, crawl]) => [name, taskOf(name, crawl)])
    const results = await inTurn(Object.fromEntries(tasks), runs)
    const rows = Object.entries(results).map(([name, result]) => [name, count(result.pages), ...costs(result)])
    printTable(['Crawler', 'HTML pages', ...COSTS], rows)
    if (faults.size > 0) throw new Error([...faults].join('; '))
    return results
  } finally {
    nginx.stop()
  }
}
