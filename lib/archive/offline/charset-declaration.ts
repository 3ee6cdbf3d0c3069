import { charsetOf } from '../../formats/charset.js'
import { metaLabels } from '../../formats/html/meta-charset.js'
import type { Edit } from './edits.js'
import type { Source } from './source.js'

const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/
/** What comes before the content of `head`. A tag before the doctype would change how the page is laid out. */
const PROLOGUE = /(?:[\t\n\f\r ]+|<!--.*?-->|<[!?](?!--)[^>]*>|<(?:html|head)(?:[\t\n\f\r ][^>]*)?>)/isy
/** Scripts and style sheets inherit the charset, so it matters even to a page of plain ASCII that has them. */
const DEPENDS_ON_CHARSET = /[^\0-~]|<script|<link/i

/** The edit that writes the charset from the header into a file, if it would be misread from disk without. */
export function charsetEdits(bytes: Buffer, source: Source, type: string, charset: string): Edit[] {
  const insert = (at: number, text: string): Edit[] => [{ start: at, end: at, text }]
  if (BYTE_ORDER_MARK.test(bytes.toString('latin1', 0, 3))) return []
  if (charset.startsWith('utf-16')) return insert(0, '\ufeff')
  if (!DEPENDS_ON_CHARSET.test(source.text)) return []
  const readsRight = charsetOf(bytes, type) === charset
  if (type === 'text/css') {
    return readsRight && source.text.startsWith('@charset "') ? [] : insert(0, `@charset "${charset}";`)
  }
  if (type === 'text/html') {
    const isDeclared = readsRight && !metaLabels(bytes).next().done
    return isDeclared ? [] : insert(endOfPrologue(source.text), `<meta charset="${charset}">`)
  }
  const needsDeclaration = charset !== 'utf-8' && !source.text.startsWith('<?xml')
  return needsDeclaration ? insert(0, `<?xml version="1.0" encoding="${charset}"?>`) : []
}

function endOfPrologue(html: string): number {
  const prologue = new RegExp(PROLOGUE)
  let end = 0
  while (prologue.test(html)) end = prologue.lastIndex
  return end
}
