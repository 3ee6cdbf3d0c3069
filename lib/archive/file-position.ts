import { createHash } from 'node:crypto'
import { fstatSync, readSync } from 'node:fs'

const SAMPLE_BYTES = 4096

/** How long a file was at a checkpoint, and enough about it to know it again wherever it has been moved. */
export interface FilePosition {
  path: string
  length: number
  /** A hash of its first and last bytes or, while it has none, its inode and time of birth. */
  mark: string
  /** Its writer was done with it, so whatever follows `length` is someone else's. */
  closed?: boolean
}

/** The mark of the first `length` bytes of an open file. */
export function markOf(fd: number, length: number): string {
  if (length === 0) {
    const { ino, birthtimeNs } = fstatSync(fd, { bigint: true })
    return `${ino}@${birthtimeNs}`
  }
  const hash = createHash('sha256')
  const sample = Buffer.alloc(Math.min(length, SAMPLE_BYTES))
  for (const start of [0, length - sample.length]) {
    hash.update(sample.subarray(0, readSync(fd, sample, 0, sample.length, start)))
  }
  return hash.digest('base64url')
}

/** Why an open file of `size` bytes must not be cut back to `position`, or undefined if it may be. */
export function mismatchOf(fd: number, size: number, position: FilePosition): string | undefined {
  const { length, mark, closed } = position
  if (size < length) return `it has ${size} bytes, and the crawl had written ${length}`
  if (markOf(fd, length) !== mark) return 'it has other content than the crawl wrote'
  if (closed && size > length) return `${size - length} bytes were added to it after the crawl stopped`
  return undefined
}
