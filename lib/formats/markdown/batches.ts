import type { Element, ElementContent } from 'hast'
import { isBlock, isNamed } from './nodes.js'

/** A batch ends at the first block after this many nodes. */
const BATCH_NODES = 2000

/** A list, table or paragraph of more nodes is cut into several. */
const LONG_BLOCK_NODES = 20_000

/** The converter cannot be interrupted, and spreads the children of an element into the arguments of a call. */
const MAX_NODES = 120_000

/** Cuts a simplified page into parts that can be converted one by one. */
export function* batches(nodes: ElementContent[]): Generator<ElementContent[]> {
  let batch: ElementContent[] = []
  let size = 0
  for (const node of topLevel(nodes)) {
    if (size >= (isBlock(node) || isNamed(node, 'br') ? BATCH_NODES : LONG_BLOCK_NODES)) {
      yield batch
      batch = []
      size = 0
    }
    batch.push(node)
    size += countNodes(node)
    if (size > MAX_NODES) throw new RangeError('a quotation, list item or table row is too long for Markdown')
  }
  yield batch
}

/** Takes content out of its wrappers. An empty wrapper stays at each edge, to end the paragraph there. */
function topLevel(nodes: ElementContent[], found: ElementContent[] = []): ElementContent[] {
  for (const node of nodes) {
    if (node.type !== 'element') {
      found.push(node)
    } else if (node.tagName === 'div' && (node.children.length > BATCH_NODES || node.children.some(isBlock))) {
      found.push({ ...node, children: [] })
      topLevel(node.children, found).push({ ...node, children: [] })
    } else {
      found.push(...(/^(?:ul|ol|table)$/.test(node.tagName) ? cut(node) : [node]))
    }
  }
  return found
}

/** The parts of a list go on counting, and those of a table each begin with its first row. */
function cut(block: Element): Element[] {
  const heading = block.tagName === 'table' ? block.children.slice(0, 1) : []
  const parts: Element[] = []
  let size = LONG_BLOCK_NODES
  for (const [index, child] of block.children.entries()) {
    if (size >= LONG_BLOCK_NODES) {
      const start = Number(block.properties.start) + index
      parts.push({ ...block, properties: { start }, children: index > 0 ? [...heading] : [] })
      size = 0
    }
    parts.at(-1)?.children.push(child)
    size += countNodes(child)
  }
  return parts
}

function countNodes(node: ElementContent): number {
  return node.type === 'element' ? node.children.reduce((count, child) => count + countNodes(child), 1) : 1
}
