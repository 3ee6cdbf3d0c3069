import { ASCII, isLetter, isSpace } from './html/ascii.js'

/** A URL in a text. */
export interface Reference {
  /** The URL, with its escapes decoded. */
  url: string
  /** Where its source text starts, inside any quotes. */
  start: number
  end: number
}

/** The source text of a string or an unquoted URL, and where the next token starts. */
interface Span {
  start: number
  end: number
  next: number
  isValid: boolean
}

const { DASH, DELETE, SPACE } = ASCII
const ESCAPE = /\\(?:([\da-f]{1,6})(?:\r\n|[\t\n\f\r ])?|(\r\n|[\n\f\r]|$)|(.))/gisu
const ESCAPE_HERE = new RegExp(ESCAPE.source, 'isuy')
/** Without one of these, a text has no reference. */
const MAY_REFER = /url\(|image-set\(|@import|\\/i

/**
 * The URLs of `url()`, `@import` and `image-set()` in a style sheet or a `style` attribute, by CSS Syntax. Those that
 * load nothing are left out: empty ones, bare fragments and the names in `@namespace`.
 */
export function cssReferences(text: string): Reference[] {
  const references: Reference[] = []
  if (!MAY_REFER.test(text)) return references
  /** The at-keyword of the rule that is being read, and for `@import` only until its first token. */
  let rule = ''
  const functions: string[] = []
  const add = ({ start, end, isValid }: Span): void => {
    const url = decodeEscapes(text.slice(start, end))
    if (isValid && url !== '' && url[0] !== '#' && rule !== '@namespace') references.push({ url, start, end })
  }

  for (let at = skipBlanks(text, 0); at < text.length; at = skipBlanks(text, at)) {
    const first = text[at]
    const isImported = rule === '@import'
    if (isImported || first === ';' || first === '{' || first === '}') rule = ''
    if (isQuote(first)) {
      const string = readString(text, at)
      if (isImported || takesUrls(functions.at(-1))) add(string)
      at = string.next
      continue
    }
    const start = at
    at = endOfName(text, first === '@' || first === '#' ? at + 1 : at)
    if (first === '@') {
      rule = nameAt(text, start, at)
    } else if (text[at] === '(') {
      const name = nameAt(text, start, at)
      at = skipSpace(text, at + 1)
      if (name === 'url' && !isQuote(text[at])) {
        const url = readUnquotedUrl(text, at)
        add(url)
        at = url.next
      } else functions.push(name)
    } else if (at === start) {
      if (first === ')') functions.pop()
      at++
    }
  }
  return references
}

function takesUrls(name: string | undefined): boolean {
  return name === 'url' || name === 'image-set' || name === '-webkit-image-set'
}

/** A line break makes a string invalid, and ends it. */
function readString(text: string, quoteAt: number): Span {
  const quote = text[quoteAt]
  let at = quoteAt + 1
  while (at < text.length && text[at] !== quote && !isLineBreak(text[at])) at = stepOver(text, at)
  return { start: quoteAt + 1, end: at, next: at + 1, isValid: !isLineBreak(text[at]) }
}

function readUnquotedUrl(text: string, start: number): Span {
  let end = start
  while (end < text.length && (isUrlCharacter(text.charCodeAt(end)) || isEscape(text, end))) end = stepOver(text, end)
  let at = skipSpace(text, end)
  const isValid = at === text.length || text[at] === ')'
  while (at < text.length && text[at] !== ')') at = stepOver(text, at)
  return { start, end, next: at + 1, isValid }
}

function endOfName(text: string, from: number): number {
  let at = from
  while (at < text.length && (isNameCharacter(text.charCodeAt(at)) || isEscape(text, at))) at = stepOver(text, at)
  return at
}

function nameAt(text: string, start: number, end: number): string {
  return decodeEscapes(text.slice(start, end)).toLowerCase()
}

/** The position after a character or an escape. */
function stepOver(text: string, at: number): number {
  if (text[at] !== '\\') return at + 1
  ESCAPE_HERE.lastIndex = at
  ESCAPE_HERE.test(text)
  return ESCAPE_HERE.lastIndex
}

function decodeEscapes(source: string): string {
  if (!source.includes('\\')) return source
  return source.replace(ESCAPE, (_, hex?: string, _lineBreak?: string, literal?: string) => {
    if (hex === undefined) return literal ?? ''
    const code = Number.parseInt(hex, 16)
    return code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? '\ufffd' : String.fromCodePoint(code)
  })
}

/** The position after white space and comments. */
function skipBlanks(text: string, from: number): number {
  let at = skipSpace(text, from)
  while (text[at] === '/' && text[at + 1] === '*') {
    const end = text.indexOf('*/', at + 2)
    at = end < 0 ? text.length : skipSpace(text, end + 2)
  }
  return at
}

function skipSpace(text: string, from: number): number {
  let at = from
  while (isSpace(text.charCodeAt(at))) at++
  return at
}

function isEscape(text: string, at: number): boolean {
  return text[at] === '\\' && !isLineBreak(text[at + 1])
}

function isQuote(character: string | undefined): boolean {
  return character === '"' || character === "'"
}

function isLineBreak(character: string | undefined): boolean {
  return character === '\n' || character === '\r' || character === '\f'
}

function isNameCharacter(code: number): boolean {
  return isLetter(code) || (code >= 0x30 && code <= 0x39) || code === DASH || code === 0x5f || code > DELETE
}

function isUrlCharacter(code: number): boolean {
  return code > SPACE && code !== DELETE && !`"'()\\`.includes(String.fromCharCode(code))
}
