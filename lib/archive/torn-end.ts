import { type FileHandle, open } from 'node:fs/promises'

const WINDOW_BYTES = 65_536

/** Where `needle` last occurs in the first `end` bytes of a file, or -1. */
export async function lastIndexIn(file: FileHandle, needle: Buffer, end: number): Promise<number> {
  const window = Buffer.alloc(WINDOW_BYTES + needle.length)
  for (let stop = end; stop > 0; stop -= WINDOW_BYTES) {
    const start = Math.max(0, stop - window.length)
    const { bytesRead } = await file.read(window, 0, stop - start, start)
    const index = window.subarray(0, bytesRead).lastIndexOf(needle)
    if (index >= 0) return start + index
  }
  return -1
}

/** Removes the half of a JSON record that a killed writer left. Any other unfinished line is kept, and ended. */
export async function cutTornLine(path: string): Promise<void> {
  const file = await open(path, 'r+')
  try {
    const { size } = await file.stat()
    const start = (await lastIndexIn(file, Buffer.from('\n'), size)) + 1
    if (start === size) return
    const { buffer } = await file.read(Buffer.alloc(1), 0, 1, start)
    if (buffer.toString() === '{') await file.truncate(start)
    else await file.write('\n', size)
  } finally {
    await file.close()
  }
}
