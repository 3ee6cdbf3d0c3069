import type { ListItem, Nodes, RootContent } from 'mdast'

const HOLDS_BLOCKS = /^(?:root|blockquote|list|listItem|tableCell)$/

/** Drops the blocks that say nothing, and the blank lines between list items of one paragraph. */
export function tidy(node: Nodes): void {
  if (!('children' in node) || !(HOLDS_BLOCKS.test(node.type) || node.type === 'table' || node.type === 'tableRow')) {
    return
  }
  for (const child of node.children) tidy(child)
  if (HOLDS_BLOCKS.test(node.type)) Object.assign(node, { children: node.children.filter(hasContent) })
  if (node.type === 'listItem') node.spread = hasSeveralParagraphs(node)
  if (node.type === 'list') node.spread = node.children.some(({ spread }) => spread)
}

function hasContent(node: RootContent): boolean {
  if ('children' in node) return node.children.some(hasContent)
  return 'value' in node ? node.value.trim() !== '' : node.type !== 'break'
}

function hasSeveralParagraphs({ children }: ListItem): boolean {
  return children.slice(1).some(({ type }) => type !== 'list')
}
