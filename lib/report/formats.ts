import type { Crawl } from './graph/crawl.js'
import { listPages, summarize } from './summary/summary.js'
import { writeDocuments } from './write/documents.js'
import { writeHtml } from './write/html.js'
import { writeJson } from './write/json.js'
import { writeSitemap } from './write/sitemap.js'
import { writeText } from './write/text.js'

/** What shapes a report. */
export interface ReportOptions {
  /** For text and HTML: cut no list. */
  all?: boolean
  /** For a sitemap: only URLs that start with this. */
  prefix?: string
  warn(message: string): void
}

/** The writer of each format. It gives the report in pieces, and throws before the first if there can be none. */
export const FORMATS = {
  text: (crawl, { all = false }) => writeText(summarize(crawl), all),
  html: (crawl, { all = false }) => writeHtml(summarize(crawl), listPages(crawl), all),
  json: (crawl) => writeJson(summarize(crawl)),
  documents: (crawl) => writeDocuments(crawl),
  sitemap: (crawl, { prefix = '', warn }) => writeSitemap(crawl, prefix, warn),
} satisfies Record<string, (crawl: Crawl, options: ReportOptions) => Iterable<string>>

/** The name of a format. */
export type Format = keyof typeof FORMATS
