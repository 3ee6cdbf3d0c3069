import { seedOfLine } from './line-seed.js'
import { type Line, LineSplitter } from './lines.js'
import { type ListedSeed, PROVENANCE, type Provenance } from './types.js'
import { unpad } from './words.js'

const LARBIN_SETTINGS = /^(?:(?:priority: ?-?|depth: ?|test: ?)\d{1,9}(?:\s+|$)){1,3}$/i
const NUMBER_THEN_URL = /^(-?\d+)\s+(\S.*)/

const HTTP_VERSION = /\sHTTP\/\d(?:\.\d)?$/i
/** For a request line that is cut short or has no version. A page's script can choose any token as the method. */
const METHOD_THEN_TARGET = /^(?:[\w!#$%&'*+.^`|~-]+ [/*]|[A-Z]+ https?:)/
const ONE_LONG_TOKEN = /^[\w!#$%&'*+.^`|~-]+(?: |$)/

/** Reads what one connection to the input port sends. It throws when the connection is to be dropped. */
export class PortClient {
  readonly #name: string
  readonly #port: Provenance['port']
  readonly #splitter = new LineSplitter()
  #hasSpoken = false
  #isPastFirstLine = false
  #defaults: Pick<ListedSeed, 'priority' | 'maxDepth'> = {}
  #force = false

  constructor(name: string, port: Provenance['port']) {
    this.#name = name
    this.#port = port
  }

  /** The seeds that `chunk` completes. */
  push(chunk: Buffer): ListedSeed[] {
    // A handshake, such as that of TLS, may never send a line end.
    if (!this.#hasSpoken && /[^\t\n\r -\xff]/.test(chunk.toString('latin1', 0, 1))) {
      throw new Error('it speaks TLS or another binary protocol, and the port takes lines of text')
    }
    this.#hasSpoken = true
    return this.#splitter.push(chunk).flatMap((line) => this.#read(line))
  }

  /** The seed of a last line without a line end. */
  end(): ListedSeed[] {
    return this.#splitter.end().flatMap((line) => this.#read(line))
  }

  #read(line: Line): ListedSeed[] {
    const text = unpad(line.text)
    if (!this.#isPastFirstLine && text !== '') {
      this.#isPastFirstLine = true
      refuseOtherProtocols({ ...line, text })
      if (LARBIN_SETTINGS.test(text)) return this.#adopt(text)
    }
    const [, number, url = text] = NUMBER_THEN_URL.exec(text) ?? []
    const seed = seedOfLine({ ...line, text: url }, this.#name)
    if (!seed) return []
    const provenance = { ...seed[PROVENANCE], port: this.#port, ...(this.#force && { force: true }) }
    return [{ ...this.#defaults, ...(number && { tag: tagOf(number) }), ...seed, [PROVENANCE]: provenance }]
  }

  #adopt(settings: string): [] {
    for (const [, key, value] of settings.toLowerCase().matchAll(/([a-z]+): ?(\S+)/g)) {
      if (key === 'priority') this.#defaults.priority = Number(value)
      if (key === 'depth') this.#defaults.maxDepth = Number(value)
      if (key === 'test') this.#force = Number(value) === 0
    }
    return []
  }
}

/** A web page can make a browser send a request to any port, with URLs of its choice in the body. */
function refuseOtherProtocols({ text, problem }: Line): void {
  const isRequest = HTTP_VERSION.test(text) || (problem ? ONE_LONG_TOKEN.test(text) : isBareRequest(text))
  if (isRequest) throw new Error('it starts like an HTTP request, and the port takes plain lines, as from nc')
  if (text.includes('\0')) throw new Error('it sends UTF-16 or binary data, and the port takes lines in UTF-8')
}

function isBareRequest(text: string): boolean {
  return METHOD_THEN_TARGET.test(text) && !text.startsWith('#')
}

/** A number too long to be exact comes back as a string. */
function tagOf(digits: string): number | string {
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : digits
}
