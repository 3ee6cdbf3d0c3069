import { setImmediate } from 'node:timers/promises'
import type { ElementContent } from 'hast'
import { type Handle, toMdast } from 'hast-util-to-mdast'
import type { PhrasingContent } from 'mdast'
import { toMarkdown } from 'mdast-util-to-markdown'
import type { Payload } from '../chain/payload.js'
import { treeOf } from '../dom/parse.js'
import { isShown } from '../dom/visibility.js'
import { batches } from './batches.js'
import { MainContent } from './main-content.js'
import { Simplifier } from './simplify.js'
import { tidy } from './tidy.js'
import { STYLE } from './writers.js'

/** Links repeat their base, so a page can give far more than it holds. */
const MAX_URL_CHARACTERS = 50_000_000

/** mdast allows only inline content in a cell. Ours hold blocks, which `STYLE` writes on one line. */
const cellOfBlocks: Handle = (state, cell) => ({
  type: 'tableCell',
  children: state.toFlow(state.all(cell)) as PhrasingContent[],
})

/** Even an empty `div` parts the text around it. `tidy` takes the empty paragraph away. */
const division: Handle = (state, div) => {
  const blocks = state.toFlow(state.all(div))
  return blocks.length > 0 ? blocks : { type: 'paragraph', children: [] }
}

/** The main content of an HTML page as Markdown. On a long page, the event loop runs between its parts. */
export async function markdownOf(html: Payload): Promise<string> {
  const { document, base } = await treeOf(html)
  const main = new MainContent(document)
  const markdown = await write(new Simplifier(base, main.includes).contentOf(main.root))
  // A page that seems to be nothing but furniture has been misjudged.
  return markdown || write(new Simplifier(base, isShown).contentOf(document))
}

async function write(content: ElementContent[]): Promise<string> {
  if (urlCharacters(content) > MAX_URL_CHARACTERS) throw new RangeError('the links would take over 50 MB of Markdown')
  const parts: string[] = []
  for (const children of batches(content)) {
    const tree = toMdast({ type: 'root', children }, { handlers: { th: cellOfBlocks, div: division } })
    tidy(tree)
    const part = toMarkdown(tree, STYLE).trim()
    if (part) parts.push(part)
    await setImmediate()
  }
  return parts.join('\n\n')
}

function urlCharacters(nodes: ElementContent[]): number {
  return nodes.reduce((sum, node) => {
    if (node.type !== 'element') return sum
    return sum + String(node.properties.href ?? node.properties.src ?? '').length + urlCharacters(node.children)
  }, 0)
}
