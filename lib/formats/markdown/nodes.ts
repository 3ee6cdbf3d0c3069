import type { Element, ElementContent, Properties } from 'hast'

const BLOCK = /^(?:div|h[1-6]|p|pre|ul|ol|li|table|tr|th|blockquote|hr)$/

/** A hast element. */
export function element(tagName: string, children: ElementContent[], properties: Properties = {}): Element {
  return { type: 'element', tagName, properties, children }
}

/** A hast text. */
export function text(value: string): ElementContent {
  return { type: 'text', value }
}

/** Whether a node is an element of this name. */
export function isNamed(node: ElementContent, name: string): boolean {
  return node.type === 'element' && node.tagName === name
}

/** Whether a node of a simplified page is a block. */
export function isBlock(node: ElementContent): boolean {
  return node.type === 'element' && BLOCK.test(node.tagName)
}

/** Joins neighbouring texts. The converter would do it too, in time that grows with the square of their number. */
export function joinTexts(nodes: ElementContent[]): ElementContent[] {
  const joined: ElementContent[] = []
  for (const node of nodes) {
    const last = joined.at(-1)
    if (last?.type === 'text' && node.type === 'text') last.value += node.value
    else joined.push(node)
  }
  return joined
}

/** Wraps content in an inline element. In Markdown that cannot hold blocks, so it goes around the text inside each. */
export function wrapInline(nodes: ElementContent[], wrap: (run: ElementContent[]) => Element): ElementContent[] {
  const wrapped: ElementContent[] = []
  let run: ElementContent[] = []
  const endRun = (): void => {
    if (run.length > 0) wrapped.push(run.every(isBlank) ? text(' ') : wrap(run))
    run = []
  }
  for (const node of nodes) {
    if (node.type === 'element' && isBlock(node)) {
      endRun()
      wrapped.push(node.tagName === 'pre' ? node : { ...node, children: wrapInline(node.children, wrap) })
    } else {
      run.push(node)
    }
  }
  endRun()
  return wrapped
}

/** Content on one line, as a heading needs it. */
export function onOneLine(nodes: ElementContent[]): ElementContent[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'element') return node
    const children = onOneLine(node.children)
    return isBlock(node) || node.tagName === 'br' ? [text(' '), ...children, text(' ')] : { ...node, children }
  })
}

/** The items of a list. What stands between two items, such as a nested list, belongs to the first of them. */
export function listItems(nodes: ElementContent[]): Element[] {
  const items: Element[] = []
  for (const node of nodes) {
    const last = items.at(-1)
    if (node.type === 'element' && node.tagName === 'li') items.push(node)
    else if (last) last.children.push(node)
    else if (!isBlank(node)) items.push(element('li', [node]))
  }
  return items
}

function isBlank(node: ElementContent): boolean {
  return node.type === 'text' && node.value.trim() === ''
}
