import { UsageError } from '../errors.js'
import { excerpt } from '../lists/excerpt.js'
import { printable } from '../terminal.js'

/** A word of a larbin.conf. */
export interface Word {
  text: string
  line: number
}

/** A `#` starts a comment only where a word could start, so a URL keeps its fragment. */
const COMMENT_OR_WORD = /#.*|"([^"]*)"|\S+/g

/** Hands out the words of a larbin.conf, and words its errors with the file and the line. */
export class Words {
  readonly #name: string
  /** Last word first. */
  readonly #left: Word[]

  constructor(text: string, name: string) {
    this.#name = name
    this.#left = text.split('\n').flatMap(wordsOfLine).reverse()
  }

  next(): Word | undefined {
    return this.#left.pop()
  }

  /** The word after `key`, which must be what `wanted` describes. */
  value(key: Word, wanted: string, accepts: (word: Word) => boolean): string {
    const word = this.next()
    if (word && accepts(word)) return word.text
    throw this.error(key, `${key.text} takes ${wanted}${word ? `, not ${quote(word)}` : ''}`)
  }

  error(word: Word, message: string): UsageError {
    return new UsageError(`${this.placeOf(word)}: ${message}`)
  }

  placeOf(word: Word): string {
    return `${this.#name} line ${word.line}`
  }
}

/** A word as a message shows it. */
export function quote(word: Word): string {
  return `"${printable(excerpt(word.text))}"`
}

function wordsOfLine(text: string, index: number): Word[] {
  const found = [...text.matchAll(COMMENT_OR_WORD)].filter(([word]) => !word.startsWith('#'))
  return found.map(([word, quoted]) => ({ text: quoted ?? word, line: index + 1 }))
}
