import { cssReferences } from '../../formats/css.js'
import type { Edit } from './edits.js'
import type { Relinker } from './relinker.js'
import type { Source } from './source.js'

/** The edits that convert the links of a style sheet. In XML, an ampersand has to be escaped too. */
export async function cssEdits(css: Source, relinker: Relinker, inXml = false): Promise<Edit[]> {
  const special = inXml ? /["'()\\&]/g : /["'()\\]/g
  const edits: Edit[] = []
  for (const { url, start, end } of cssReferences(css.text)) {
    const isAscii = /^[\0-~]*$/.test(css.text.slice(start, end))
    const link = isAscii ? url : css.read(url)
    const { href } = await relinker.relink(link)
    if (href === link) continue
    edits.push({ start, end, text: href.replace(special, (mark) => `\\${mark.charCodeAt(0).toString(16)} `) })
  }
  return edits
}
