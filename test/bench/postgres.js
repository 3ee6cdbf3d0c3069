// A small site, against the frameworks: the PostgreSQL manual.
import { MANUALS } from '../support/nginx.js'
import { millraceWith, race } from './manual.js'
import { PEERS } from './peers.js'
import { atLeast, printTargets } from './report.js'

export async function benchPostgres({ runs }) {
  const { Crawlee, Scrapy, wget, wget2 } = PEERS
  const results = await race(MANUALS.postgres, { millrace: millraceWith(), Crawlee, Scrapy, wget, wget2 }, runs)
  const lead = (name) => atLeast(`Times as fast as ${name}`, results[name].wall / results.millrace.wall, 8)
  printTargets(lead('Crawlee'), lead('Scrapy'))
}
