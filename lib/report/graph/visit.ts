import type { PageRecord } from '../../record.js'
import type { Urls } from './urls.js'

const VALUES = [
  'outcome',
  'status',
  'contentType',
  'depth',
  'bytes',
  'elapsedMs',
  'fetchedAt',
  'fingerprint',
  'title',
  'lastModified',
  'changedAt',
  'error',
  'truncated',
  'noindex',
  'file',
] as const
const POINTERS = ['referrer', 'location', 'initialUrl', 'duplicateOf', 'canonical'] as const
const FIELDS = [...VALUES, ...POINTERS]

type Values = Partial<Pick<PageRecord, (typeof VALUES)[number]>> & Pick<PageRecord, 'outcome'>

/** What reports keep of a record. Every URL in it is an id. */
export type Visit = { id: number } & Values & Partial<Record<(typeof POINTERS)[number], number>>

/** A record as a JSON array, which is half the size of the object with its keys. */
export function packVisit(record: PageRecord, urls: Urls): string {
  const error = record.error && { code: record.error.code, message: record.error.message }
  return JSON.stringify([
    ...VALUES.map((name) => (name === 'error' ? error : record[name])),
    ...POINTERS.map((name) => (record[name] ? urls.keep(record[name]) : undefined)),
  ])
}

/** The reverse of `packVisit`. */
export function unpackVisit(id: number, packed: string): Visit {
  const values: unknown[] = JSON.parse(packed)
  const visit: Record<string, unknown> = { id }
  for (const [index, name] of FIELDS.entries()) {
    if (values[index] !== null) visit[name] = values[index]
  }
  return visit as Visit
}
