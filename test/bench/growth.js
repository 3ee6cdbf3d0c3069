// Whether a page costs more as the site grows.
import { expectPages, serving, treePage } from './made-up.js'
import { millraceWith } from './manual.js'
import { inTurn } from './process.js'
import { atMost, COSTS, costs, count, printTable, printTargets, seconds } from './report.js'

async function crawlSite(size) {
  let pages = 0
  function page(path) {
    pages++
    return treePage(path, size)
  }
  const before = process.cpuUsage()
  const result = await serving({ page }, ([origin]) => millraceWith()(`${origin}/0`))
  const { user, system } = process.cpuUsage(before)
  expectPages(pages, size)
  return { ...result, pages, each: result.wall / size, serverCpu: (user + system) / 1e6 }
}

export async function benchGrowth({ runs, quick }) {
  const size = quick ? 2000 : 100_000
  const { small, large } = await inTurn({ small: () => crawlSite(size), large: () => crawlSite(size * 10) }, runs)
  const row = (run) => [count(run.pages), `${count(run.each * 1e6)} µs`, ...costs(run), seconds(run.serverCpu)]
  printTable(['Pages', 'Time for each', ...COSTS, "The server's CPU time"], [row(small), row(large)])
  printTargets(atMost('Time for each page, large site against small', large.each / small.each, 1.3))
}
