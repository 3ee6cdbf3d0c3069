import { setImmediate } from 'node:timers/promises'
import type { ElementContent } from 'hast'
import { type Handle, toMdast } from 'hast-util-to-mdast'
import type { PhrasingContent } from 'mdast'
import { toMarkdown } from 'mdast-util-to-markdown'
import type { Payload } from '../chain/payload.js'
import { treeOf } from '../dom/parse.js'
import { MainContent } from './main-content.js'
import { isBlock, isNamed } from './nodes.js'
import { Simplifier } from './simplify.js'
import { tidy } from './tidy.js'
import { STYLE } from './writers.js'

/** A long page is converted in batches of about this many nodes, with the event loop running between them. */
const BATCH_NODES = 2000

/** The converter spreads the children of an element into the arguments of a call. */
const MAX_CHILDREN = 100_000

/** Links repeat their base, so a page can give far more than it holds. */
const MAX_URL_CHARACTERS = 50_000_000

/** mdast allows only inline content in a cell. Ours hold blocks, which `STYLE` writes on one line. */
const cellOfBlocks: Handle = (state, cell) => ({
  type: 'tableCell',
  children: state.toFlow(state.all(cell)) as PhrasingContent[],
})

/** The main content of an HTML page as Markdown. */
export async function markdownOf(html: Payload): Promise<string> {
  const { document, base } = await treeOf(html)
  const main = new MainContent(document)
  const content = new Simplifier(base, main.includes).contentOf(main.root)
  if (urlCharacters(content) > MAX_URL_CHARACTERS) throw new RangeError('the links would take over 50 MB of Markdown')
  const parts: string[] = []
  for (const children of batches(content)) {
    const tree = toMdast({ type: 'root', children }, { handlers: { th: cellOfBlocks } })
    tidy(tree)
    const part = toMarkdown(tree, STYLE).trim()
    if (part) parts.push(part)
    await setImmediate()
  }
  return parts.join('\n\n')
}

/** Cuts only before a block or at a line break, where nothing is torn apart. */
function* batches(nodes: ElementContent[]): Generator<ElementContent[]> {
  let batch: ElementContent[] = []
  let size = 0
  for (const node of unwrapped(nodes)) {
    if (size >= BATCH_NODES && (isBlock(node) || isNamed(node, 'br') || batch.length >= BATCH_NODES * 10)) {
      yield batch
      batch = []
      size = 0
    }
    batch.push(node)
    size += countNodes(node)
  }
  yield batch
}

/** Takes the blocks out of their wrappers. An empty wrapper stays at each edge to end the paragraph there. */
function* unwrapped(nodes: ElementContent[]): Generator<ElementContent> {
  for (const node of nodes) {
    if (
      node.type === 'element' &&
      node.tagName === 'div' &&
      node.children.some((child) => isBlock(child) || isNamed(child, 'br'))
    ) {
      yield { ...node, children: [] }
      yield* unwrapped(node.children)
      yield { ...node, children: [] }
    } else {
      yield node
    }
  }
}

function urlCharacters(nodes: ElementContent[]): number {
  return nodes.reduce((sum, node) => {
    if (node.type !== 'element') return sum
    return sum + String(node.properties.href ?? node.properties.src ?? '').length + urlCharacters(node.children)
  }, 0)
}

function countNodes(node: ElementContent): number {
  if (node.type !== 'element') return 1
  if (node.children.length > MAX_CHILDREN)
    throw new RangeError('a list, table or paragraph has more than 100,000 parts')
  return node.children.reduce((count, child) => count + countNodes(child), 1)
}
