const ALPHABET = 256
const DEAD_END = 0
const ROOT = 1

/** Recognises a few names in bytes, in any case, without making a string. It is a trie in one flat table. */
export class Vocabulary {
  readonly #next: Uint16Array
  readonly #wordAt: Int8Array

  /** Takes at most 127 ASCII words, in lower case. */
  constructor(words: readonly string[]) {
    const mostNodes = ROOT + 1 + words.join('').length
    this.#next = new Uint16Array(mostNodes * ALPHABET)
    this.#wordAt = new Int8Array(mostNodes).fill(-1)
    let lastNode = ROOT
    for (const [index, word] of words.entries()) {
      let node = ROOT
      for (const letter of word) {
        const row = node * ALPHABET
        node = this.#next[row + letter.charCodeAt(0)] || ++lastNode
        this.#next[row + letter.charCodeAt(0)] = node
        this.#next[row + letter.toUpperCase().charCodeAt(0)] = node
      }
      this.#wordAt[node] = index
    }
  }

  /** The index of the word that the bytes from `start` to `end` spell, or -1. */
  indexOf(bytes: Uint8Array, start: number, end: number): number {
    const next = this.#next
    let node = ROOT
    for (let at = start; at < end && node !== DEAD_END; at++) {
      node = next[node * ALPHABET + (bytes[at] as number)] as number
    }
    return this.#wordAt[node] as number
  }
}
