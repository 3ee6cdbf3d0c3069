import { isUtf8 } from 'node:buffer'
import { decode } from '../../formats/charset.js'

/** Hides a byte from a parser, in a private-use character whose low byte it is. */
const HIDDEN = 0xf700
const PAIRS = /[\x81-\xfe][@-~\x80-\xfe]/g
/** In these charsets, a byte of a character can look like a quote, a bracket or a backslash. */
const MULTI_BYTE = new Map([
  // biome-ignore lint/suspicious/noControlCharactersInRegex: ISO 2022 shifts with the escape character
  ['iso-2022-jp', /\x1b(?:\$[@B]|\(I)[^\x1b]*(?:\x1b\([BJ])?/g],
  ['shift_jis', /[\x81-\x9f\xe0-\xfc][@-~\x80-\xfc]/g],
  ['big5', PAIRS],
  ['gbk', PAIRS],
  ['gb18030', PAIRS],
])

/** A file as text that turns back into exactly its bytes, however malformed they are. */
export interface Source {
  /** Markup reads as itself. Other characters may need `read`. */
  text: string
  /** The characters that a part of the text stands for. */
  read(part: string): string
  /** Whether any character may be put into the text, and not only ASCII. */
  isUnicode: boolean
  toBytes(text: string): Buffer
}

/** Text that is in no file, such as the value of an attribute. */
export function unicodeSource(text: string): Source {
  return { text, read: (part) => part, isUnicode: true, toBytes: (edited) => Buffer.from(edited) }
}

/** The source of a file in the given charset. */
export function sourceOf(bytes: Buffer, charset: string): Source {
  if (charset === 'utf-8' && isUtf8(bytes)) return unicodeSource(bytes.toString())
  if (charset.startsWith('utf-16')) {
    const whole = bytes.length - (bytes.length % 2)
    const ordered = (units: Buffer): Buffer => (charset === 'utf-16be' ? Buffer.from(units).swap16() : units)
    return {
      ...unicodeSource(ordered(bytes.subarray(0, whole)).toString('utf16le')),
      toBytes: (text) => Buffer.concat([ordered(Buffer.from(text, 'utf16le')), bytes.subarray(whole)]),
    }
  }
  const latin1 = bytes.toString('latin1')
  const multiByte = MULTI_BYTE.get(charset)
  const toBytes = (text: string): Buffer => Buffer.from(text, 'latin1')
  return {
    text: multiByte ? latin1.replace(multiByte, hide) : latin1,
    read: (part) => (/[^\0-~]/.test(part) ? decode(toBytes(part), charset) : part),
    isUnicode: false,
    toBytes,
  }
}

function hide(bytes: string): string {
  return bytes.replace(/./gs, (byte) => String.fromCharCode(HIDDEN + byte.charCodeAt(0)))
}
