// Checks every link and image of a site, and lists the broken ones with the pages that hold them.
// Usage: node samples/link-checker.js URL
import { crawl } from 'millrace'

const holders = new Map()
const broken = []

for await (const page of crawl([process.argv[2]], { external: true, assets: true })) {
  for (const url of [...(page.links ?? []), ...(page.assets ?? [])]) {
    if (!holders.has(url)) holders.set(url, [])
    holders.get(url).push(page.url)
  }
  if (page.outcome === 'http-error' || page.outcome === 'failed') broken.push(page)
}

for (const { url, initialUrl = url, status, error } of broken) {
  console.log(`${status ?? error.code} ${initialUrl}`)
  for (const holder of holders.get(initialUrl) ?? []) console.log(`  on ${holder}`)
}
process.exitCode = broken.length > 0 ? 1 : 0
