import { setImmediate } from 'node:timers/promises'

const PIECE_LENGTH = 32 * 1024

/** Cuts a text into pieces for a parser, and lets the event loop run between them. */
export async function* piecesOf(text: string): AsyncGenerator<string> {
  for (let start = 0; start < text.length; start += PIECE_LENGTH) {
    if (start > 0) await setImmediate()
    yield text.slice(start, start + PIECE_LENGTH)
  }
}
