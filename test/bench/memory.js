// Long lists in bounded memory. These crawls take minutes, so each runs once.
import { serving, writeList } from './made-up.js'
import { inScratch, millrace } from './process.js'
import { atMost, count, megabytes, printTable, printTargets, seconds } from './report.js'
import { watch } from './watch.js'

const SEEN_BYTES_PER_URL = 24

/** Crawls a list of `size` URLs, with every host at 127.0.0.1, until `wanted` pages have passed `counts`. */
function crawlList({ size, hostAt, wanted, counts = () => true, flags = [] }) {
  let pages = 0
  function page(path, host) {
    if (counts(host)) pages++
    return `<title>${host}${path}</title>`
  }
  return serving({ page }, ([origin]) =>
    inScratch((folder) => {
      const { port } = new URL(origin)
      const list = writeList(folder, size, (index) => `http://${hostAt(index)}:${port}/articles/${index}.html`)
      return watch(millrace('--resolve', '*:127.0.0.1', ...flags, '--input', list), folder, () => pages >= wanted)
    }),
  )
}

const behindOneHost = (waiting) =>
  crawlList({
    size: waiting + 1,
    hostAt: (index) => (index < waiting ? 'busy.test' : 'other.test'),
    wanted: 1,
    counts: (host) => host === 'other.test',
  })

const differentHosts = (size) =>
  crawlList({ size, hostAt: (index) => `host-${index}.test`, wanted: size, flags: ['--delay', '0'] })

export async function benchMemory({ quick }) {
  const [long, longer, someHosts, manyHosts] = quick ? [1e5, 5e5, 2000, 6000] : [2e6, 1e7, 20_000, 1e6]
  const results = {
    [`${count(long)} URLs of one host, until the URL after them is fetched`]: await behindOneHost(long),
    [`${count(longer)} URLs of one host, until the URL after them is fetched`]: await behindOneHost(longer),
    [`${count(someHosts)} different hosts`]: await differentHosts(someHosts),
    [`${count(manyHosts)} different hosts`]: await differentHosts(manyHosts),
  }
  const cells = (run) => [seconds(run.wall), megabytes(run.peak), megabytes(run.anonymous), count(run.descriptors)]
  printTable(
    ['List, in a single run', 'Time', 'Peak memory', 'Without mapped files', 'Most open files and sockets'],
    Object.entries(results).map(([name, run]) => [name, ...cells(run)]),
  )
  const [first, second, some, many] = Object.values(results)
  const seenTable = (longer - long) * SEEN_BYTES_PER_URL
  printTargets(
    atMost(`Time behind ${count(long)} URLs`, first.wall, 45, seconds),
    atMost(`Peak memory behind ${count(long)} URLs`, first.peak, 400e6, megabytes),
    atMost(
      `More memory behind ${count(longer)}, against the seen table`,
      second.peak - first.peak,
      seenTable,
      megabytes,
    ),
    atMost(`Peak memory for ${count(manyHosts)} hosts`, many.peak, 600e6, megabytes),
    atMost(
      `Sockets for ${count(manyHosts)} hosts against ${count(someHosts)}`,
      many.descriptors / some.descriptors,
      1.25,
    ),
  )
}
