import type { Response, ResponseHead } from '../net/types.js'

/** What a fetch showed of a page: enough to tell whether a later fetch shows the same. */
export interface Sighting {
  status: number
  location?: string
  etag?: string
  lastModified?: string
  /** The Content-Length header. */
  length?: string
  /** Of the bytes that were read, if any. */
  digest?: string
  /** How many bytes were read, where that is not all. */
  cutAt?: number
}

/** A sighting, and when the page was first seen like that (ISO 8601). */
export interface Version extends Sighting {
  since: string
}

/** What is remembered of a URL, to tell its changes. */
export interface History {
  /** The crawl that saw `latest`. */
  crawlId: string
  latest: Version
  /** How the crawl before that one left the page. */
  earlier?: Version
}

/** Whether a status says that the body is the page, and not a note on a redirect or an error. */
export const isSuccess = (status: number): boolean => status >= 200 && status < 300

/** The sighting of a response. The body of a redirect or an error is left out: it often holds a time or a request id. */
export function sightingOf({ status, headers }: ResponseHead, body?: Pick<Sighting, 'digest' | 'cutAt'>): Sighting {
  if (!isSuccess(status)) return { status, location: status < 400 ? headers.location : undefined }
  const { etag, 'last-modified': lastModified, 'content-length': length } = headers
  return { status, etag, lastModified, length, digest: body?.digest, cutAt: body?.cutAt }
}

/** Adds a sighting. A crawl that sees a page twice compares it both times with what the crawl before it saw. */
export function advance(history: History | undefined, sighting: Sighting, crawlId: string, now: Date): History {
  const earlier = history?.crawlId === crawlId ? history.earlier : history?.latest
  const known = [earlier, history?.latest].find((version) => version && alike(version, sighting))
  return { crawlId, latest: { ...sighting, since: known?.since ?? now.toISOString() }, earlier }
}

/** What a record says of a history. */
export function changeOf({ latest, earlier }: History): Pick<Response, 'change' | 'changedAt'> {
  if (!earlier) return { change: 'new', changedAt: latest.since }
  return { change: alike(earlier, latest) ? 'same' : 'changed', changedAt: latest.since }
}

function alike(a: Sighting, b: Sighting): boolean {
  if (a.status !== b.status || a.location !== b.location) return false
  if (a.digest && b.digest && a.cutAt === b.cutAt) {
    if (a.digest !== b.digest) return false
    if (a.cutAt === undefined) return true
  }
  return a.etag === b.etag && a.lastModified === b.lastModified && a.length === b.length
}
