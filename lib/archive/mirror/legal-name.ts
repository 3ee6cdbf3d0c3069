import { createHash } from 'node:crypto'

/** The limit of ext4, APFS and NTFS alike. */
const NAME_BYTES = 255
const ILLEGAL = /[<>:"/\\|?*\p{Cc}\p{Bidi_Control}\p{Noncharacter_Code_Point}]|[. ]$/gu
const DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i
const EXTENSION = /(?<=.)\.[a-z\d]{1,8}$/i

/** Eight characters that stand for a text in a name. */
export function tagOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8)
}

/** A name as its stem and its extension, which is empty or begins with a dot. */
export function splitName(name: string): [stem: string, extension: string] {
  const extension = EXTENSION.exec(name)?.[0] ?? ''
  return [name.slice(0, name.length - extension.length), extension]
}

/** The text that a segment of a URL's path stands for. Escapes that are not UTF-8 stay as they are. */
export function decodeSegment(segment: string): string {
  return segment.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes)
    } catch {
      return escapes.toUpperCase()
    }
  })
}

/** A name that Linux, macOS and Windows all accept. A name that they accept already is not changed. */
export function legalName(text: string): string {
  const escaped = text.replace(ILLEGAL, percentEscape)
  const name = DEVICE.test(escaped) ? percentEscape(escaped.charAt(0)) + escaped.slice(1) : escaped
  return Buffer.byteLength(name) > NAME_BYTES ? tagged(name, tagOf(name)) : name
}

/** A legal name with `~tag` before its extension, shortened if need be. */
export function tagged(name: string, tag: string): string {
  const [stem, extension] = splitName(name)
  const ending = `~${tag}${extension}`
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(NAME_BYTES - ending.length))
  return stem.slice(0, read) + ending
}

/** What a name is to a file system that ignores case and Unicode normalisation. */
export function folded(name: string): string {
  return name.normalize('NFD').toLowerCase().toUpperCase().normalize('NFD')
}

function percentEscape(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&')
}
