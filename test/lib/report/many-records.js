// Prints the records of a made-up site, for measuring `millrace report`: node many-records.js [COUNT]
import { createHash } from 'node:crypto'
import { pipeline } from 'node:stream/promises'

const count = Number(process.argv[2] ?? 1_000_000)
const urlOf = (page) => `https://www.example.com/library/section-${page % 997}/an-article-on-topic-${page}.html`
const some = (length, itemOf) => Array.from({ length }, (_, index) => itemOf(index))
const scattered = (page, index) => (Math.imul(page * 31 + index, 2654435761) >>> 0) % count

/** Of each hundred URLs, one is missing, two redirect and three are duplicates. */
function recordOf(page) {
  const base = {
    url: urlOf(page),
    depth: Math.floor(Math.log10(page + 1)),
    referrer: urlOf(Math.floor(page / 10)),
    fetchedAt: new Date(1.8e12 + page * 10).toISOString(),
    elapsedMs: scattered(page, 0) % 900,
  }
  const kind = page % 100
  if (kind === 19) return { ...base, outcome: 'http-error', status: 404 }
  if (kind >= 98) return { ...base, outcome: 'redirect', status: 301, location: urlOf(page + 1) }
  const original = kind >= 95 ? page - 10 : page
  return {
    ...base,
    outcome: 'ok',
    status: 200,
    contentType: 'text/html',
    bytes: 5000 + (scattered(original, 1) % 90_000),
    fingerprint: `sha256:${createHash('sha256').update(String(original)).digest('hex')}`,
    duplicateOf: original === page ? undefined : urlOf(original),
    title: `An article on topic ${original} | The Example Library`,
    lastModified: new Date(1.7e12 + original * 1000).toISOString(),
    links: [
      ...some(20, urlOf),
      ...some(10, (index) => urlOf((page * 10 + index) % count)),
      ...some(19, (index) => urlOf(scattered(page, index))),
      `https://elsewhere-${page % 5000}.example/reference/${page}`,
    ],
    assets: [
      ...some(4, (index) => `https://static.example.com/${index}.css`),
      `https://static.example.com/${page}.png`,
    ],
  }
}

function* lines() {
  for (let page = 0; page < count; page++) yield `${JSON.stringify(recordOf(page))}\n`
}

await pipeline(lines(), process.stdout)
