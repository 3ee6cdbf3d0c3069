/** Take these apart into constants of the module that needs them: V8 folds those into hot loops, but not imports. */
export const ASCII = {
  SPACE: 0x20,
  BANG: 0x21,
  QUOTE: 0x22,
  HASH: 0x23,
  AMPERSAND: 0x26,
  APOSTROPHE: 0x27,
  DASH: 0x2d,
  SLASH: 0x2f,
  LESS_THAN: 0x3c,
  EQUALS: 0x3d,
  GREATER_THAN: 0x3e,
  QUESTION_MARK: 0x3f,
  DELETE: 0x7f,
} as const

const { GREATER_THAN, SLASH, SPACE } = ASCII

/** Setting this bit puts a letter in lower case. */
const LOWER_CASE = 0x20
/** Up to this many bytes, a loop beats a call to `indexOf`. */
const SHORT_RUN = 96

/** The byte at a position, or -1 past the end. */
export function byteAt(bytes: Uint8Array, at: number): number {
  return at < bytes.length ? (bytes[at] as number) : -1
}

/** Whether a byte or a character code is white space to HTML and CSS. */
export function isSpace(code: number): boolean {
  return code <= SPACE && (code === SPACE || code === 0x0a || code === 0x09 || code === 0x0d || code === 0x0c)
}

/** Whether a byte is an ASCII letter. */
export function isLetter(byte: number): boolean {
  const lower = byte | LOWER_CASE
  return lower >= 0x61 && lower <= 0x7a
}

/** Whether a byte is the first after a tag's name. */
export function endsName(byte: number): boolean {
  return byte <= GREATER_THAN && (byte === GREATER_THAN || byte === SLASH || isSpace(byte))
}

/** Whether the lower-case `name` stands at a position as a whole tag name, in any case. */
export function hasNameAt(bytes: Uint8Array, at: number, name: string): boolean {
  for (let i = 0; i < name.length; i++) {
    if ((byteAt(bytes, at + i) | LOWER_CASE) !== name.charCodeAt(i)) return false
  }
  return endsName(byteAt(bytes, at + name.length))
}

/** The position of a byte, or the end. */
export function seek(bytes: Uint8Array, byte: number, from: number): number {
  const near = Math.min(from + SHORT_RUN, bytes.length)
  for (let at = from; at < near; at++) if (bytes[at] === byte) return at
  const far = bytes.indexOf(byte, near)
  return far < 0 ? bytes.length : far
}
