import { randomInt } from 'node:crypto'

/** A 64-bit hash, as two unsigned halves. */
export interface Fingerprint {
  high: number
  low: number
}

/** A seed for one crawl, so that no site can aim its URLs at a collision. */
export function randomSeed(): number {
  return randomInt(2 ** 48 - 1)
}

/** Hashes text to 64 bits, in two lanes that feed each other. The result is stored, so it must never change. */
export function fingerprint(text: string, seed: number): Fingerprint {
  let high = (seed / 2 ** 32) ^ 0x9e3779b9
  let low = seed ^ text.length
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0xcc9e2d51)
    low ^= low >>> 15
    high = Math.imul(high ^ low, 0x1b873593)
    high ^= high >>> 13
    low = (low + high) | 0
  }
  high = avalanche(high + avalanche(low))
  return { high, low: avalanche(low + high) }
}

function avalanche(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return (twice ^ (twice >>> 16)) >>> 0
}
