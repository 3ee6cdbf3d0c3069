// Adds the scheme notes:, whose pages come from a Map, and crawls it.
// Usage: node samples/custom-protocol.js
import { crawl } from 'millrace'

const pages = new Map([
  ['/', '<title>Notes</title><a href="flour">Flour</a> <a href="water">Water</a>'],
  ['/flour', '<title>Flour</title><a href="/">Back</a>'],
])

function notes({ url }) {
  const body = pages.get(url.pathname)
  return body ? { headers: { 'content-type': 'text/html' }, body } : { status: 404 }
}

for await (const page of crawl(['notes://mill/'], { protocols: { notes }, delayMs: 0, perHost: 1 })) {
  console.log(page.status, page.url)
}
