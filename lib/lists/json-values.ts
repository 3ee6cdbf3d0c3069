import { CR, LF, type Line, PartialLine, type Splitter } from './lines.js'

const [QUOTE, BACKSLASH, COMMA, SPACE, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\, []{}')
const COMMENT_STARTS = Buffer.from('#/`')
const BOM = Buffer.from('\ufeff')

/** Whether text starts as a JSON array or a pretty-printed object does, and not as `[::1]:8080` or a JSON line. */
export function startsJsonDocument(text: string): boolean {
  return /^\s*(?:\[(?:[\s"{[\]]|null|\d+\s*,)|\{[ \t]*[\r\n]+\s*")/.test(text)
}

/**
 * Cuts JSON arrays into their values, and pretty-printed objects from one another, without holding more than one.
 * It only finds where a value ends, and leaves the rest to JSON.parse.
 */
export class JsonValueSplitter implements Splitter {
  readonly #partial = new PartialLine()
  #lineNumber = 1
  #previous = 0
  #inArray = false
  /** The line on which the current value began. Undefined between values. */
  #firstLine: number | undefined
  #inComment = false
  #nesting = 0
  #inString = false
  #escaped = false

  push(chunk: Buffer): Line[] {
    const values: Line[] = []
    let start = 0
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] as number
      if (this.#firstLine === undefined && this.#beginsValue(byte)) {
        this.#firstLine = this.#lineNumber
        start = at
      }
      if (this.#firstLine !== undefined && this.#endsValue(byte)) {
        values.push(this.#partial.finish(this.#firstLine, chunk, start, byte === CLOSE_OBJECT ? at + 1 : at))
        this.#firstLine = undefined
        if (byte === CLOSE_ARRAY) this.#inArray = false
      }
      if (byte === CR || (byte === LF && this.#previous !== CR)) this.#lineNumber++
      this.#previous = byte
    }
    if (this.#firstLine !== undefined) this.#partial.append(chunk, start, chunk.length)
    return values
  }

  end(): Line[] {
    const values = this.#firstLine === undefined ? [] : [this.#partial.finish(this.#firstLine)]
    if (!this.#inArray) return values
    return [...values, { number: this.#lineNumber, text: '[', problem: 'the JSON array is cut off before its "]"' }]
  }

  #beginsValue(byte: number): boolean {
    this.#inComment = this.#inComment ? byte !== LF && byte !== CR : COMMENT_STARTS.includes(byte)
    if (this.#inComment) return false
    if (byte === (this.#inArray ? CLOSE_ARRAY : OPEN_ARRAY)) {
      this.#inArray = !this.#inArray
      return false
    }
    return byte > (SPACE as number) && byte !== COMMA && !BOM.includes(byte)
  }

  #endsValue(byte: number): boolean {
    const isLineEnd = byte === LF || byte === CR
    // No string spans lines, so a missing quote spoils one value only.
    if (this.#inString && !isLineEnd) {
      this.#inString = this.#escaped || byte !== QUOTE
      this.#escaped = !this.#escaped && byte === BACKSLASH
      return false
    }
    this.#inString = byte === QUOTE
    this.#escaped = false
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.#nesting++
    else if (this.#nesting === 0) return isLineEnd || byte === COMMA || byte === CLOSE_ARRAY
    else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) return --this.#nesting === 0 && byte === CLOSE_OBJECT
    return false
  }
}
