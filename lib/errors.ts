/** Why a URL has no page, or only part of one. */
export type ErrorCode =
  | 'invalid-url'
  | 'unsupported-scheme'
  | 'duplicate-url'
  | 'robots'
  | 'robots-unreachable'
  | 'private-address'
  | 'trap'
  | 'wait-too-long'
  | 'dns'
  | 'connection'
  | 'tls'
  | 'proxy'
  | 'timeout'
  | 'bad-response'
  | 'incomplete'
  | 'too-big'
  | 'too-many-redirects'
  | 'convert'
  | 'save'

/** A failure of one URL. It is a value that flows on to the output, and is never thrown. */
export interface PageError {
  code: ErrorCode
  /** What happened and, where a flag would help, which. */
  message: string
}

/** The options or the input are wrong. The command exits with 2. */
export class UsageError extends Error {
  override name = 'UsageError'
}

/** The crawl cannot go on: its output, its state or a port is not to be had. The command exits with 1. */
export class CrawlError extends Error {
  override name = 'CrawlError'
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown)
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | undefined {
  const code = (thrown as { code?: unknown } | null | undefined)?.code
  return typeof code === 'string' ? code : undefined
}

const REFUSALS = new Set<ErrorCode>([
  'invalid-url',
  'unsupported-scheme',
  'duplicate-url',
  'robots',
  'robots-unreachable',
  'private-address',
  'trap',
  'wait-too-long',
])

/** Whether a code says that the crawl would not ask, as against that asking failed. */
export function isRefusal(code: ErrorCode): boolean {
  return REFUSALS.has(code)
}
