import { type AnyNode, type Element, isTag, isText, type ParentNode } from 'domhandler'
import type { ElementContent, Properties } from 'hast'
import { childElements, elementsOf, isInside } from '../dom/elements.js'
import { layOut } from '../dom/text.js'
import { BLOCKS } from '../dom/visibility.js'
import { languageOf } from './code.js'
import { element, joinTexts, listItems, onOneLine, text, wrapInline } from './nodes.js'
import { gridOf } from './table.js'
import { imageTarget, linkTarget } from './targets.js'

/** Each level of a list or a quotation indents every line inside it. */
const MAX_INDENTS = 16

const HEADING = /^h[1-6]$/
const CALLOUT_CLASS = /(?:^|\s)(?:admonition|callout|note|tip|warning|caution|important)(?:\s|$)/
const SIGNATURE_CLASS = /(?:^|\s)(?:sig|member-signature|type-signature)(?:\s|$)/

/** The elements that are written in the same way as another. */
const ALIASES = new Map(
  Object.entries({
    strong: ['b'],
    em: ['i'],
    del: ['s', 'strike'],
    code: ['kbd', 'samp', 'tt'],
    pre: ['listing', 'xmp', 'plaintext'],
    ul: ['menu', 'dir'],
    div: ['td', 'th'],
  }).flatMap(([name, aliases]) => aliases.map((alias) => [alias, name])),
)

type Simplified = ElementContent | ElementContent[]

/** Reduces a page to the few elements that Markdown has, as a hast tree with absolute URLs. */
export class Simplifier {
  readonly #base: string
  readonly #includes: (element: Element) => boolean
  /** The elements of the output that are open around the current node. */
  readonly #open: string[] = []

  constructor(base: string, includes: (element: Element) => boolean) {
    this.#base = base
    this.#includes = includes
  }

  contentOf(parent: ParentNode): ElementContent[] {
    return joinTexts(parent.children.flatMap((child) => this.#simplify(child)))
  }

  #simplify(node: AnyNode): Simplified {
    if (isText(node)) return text(node.data.replaceAll('\u00A0', ' '))
    if (!isTag(node) || !this.#includes(node)) return []
    const name = ALIASES.get(node.name) ?? node.name
    if (HEADING.test(name)) return element(name, onOneLine(this.#within('heading', node)))
    switch (name) {
      case 'a':
        return this.#link(node)
      case 'strong':
      case 'em':
      case 'del':
        return this.#format(name, node)
      case 'img':
        return this.#image(node)
      case 'code':
        return this.#inlineCode(node)
      case 'pre':
        return this.#codeBlock(node)
      case 'table':
        return this.#table(node)
      case 'ul':
      case 'ol':
      case 'dl':
        return this.#list(node)
      case 'li':
      case 'dt':
        return this.#item(node)
      case 'blockquote':
        return this.#quotation(node)
      case 'sup':
        return this.#superscript(node)
      case 'math':
        return this.#formula(node)
      case 'q':
        return [text('“'), ...this.contentOf(node), text('”')]
      case 'br':
      case 'hr':
        return element(name, [])
      case 'input':
        return node.attribs.type === 'checkbox' && isInside(node, /^li$/) ? checkbox(node) : []
      default:
        return BLOCKS.has(name) ? this.#block(node) : this.contentOf(node)
    }
  }

  get #isTooDeep(): boolean {
    return this.#open.filter((name) => name === 'list' || name === 'blockquote').length >= MAX_INDENTS
  }

  #within(name: string, parent: Element): ElementContent[] {
    this.#open.push(name)
    const content = this.contentOf(parent)
    this.#open.pop()
    return content
  }

  #block(block: Element): Simplified {
    const classes = block.attribs.class ?? ''
    if (SIGNATURE_CLASS.test(classes)) return element('div', [this.#inlineCode(block)].flat())
    const isCallout = (block.name === 'div' || block.name === 'aside') && CALLOUT_CLASS.test(classes)
    return isCallout ? this.#quotation(block) : element('div', this.contentOf(block))
  }

  #quotation(block: Element): Simplified {
    if (this.#isTooDeep) return element('div', this.contentOf(block))
    return element('blockquote', this.#within('blockquote', block))
  }

  #format(name: string, source: Element, properties?: Properties): Simplified {
    if (this.#open.includes(name)) return this.contentOf(source)
    return wrapInline(this.#within(name, source), (run) => element(name, run, properties))
  }

  #link(anchor: Element): Simplified {
    const isOwnHeading = anchor.attribs.href?.startsWith('#') && this.#open.includes('heading')
    const href = isOwnHeading ? undefined : linkTarget(anchor, this.#base)
    return href ? this.#format('a', anchor, { href }) : this.contentOf(anchor)
  }

  #image(image: Element): Simplified {
    const alt = (image.attribs.alt ?? '').replace(/\s+/g, ' ').trim()
    const src = imageTarget(image, this.#base)
    return src ? element('img', [], { src, alt }) : text(alt)
  }

  #codeBlock(pre: Element): Simplified {
    const code = layOut(pre, this.#includes, true).trimEnd().replace(/^\n+/, '')
    if (this.#open.includes('table')) {
      return code.split('\n').map((line) => element('div', [element('code', [text(line)])]))
    }
    const language = languageOf(pre)
    const properties = language ? { className: [`language-${language}`] } : {}
    return code ? element('pre', [element('code', [text(code)], properties)]) : []
  }

  /** A link cannot be inside code, so one that fills it goes around it. */
  #inlineCode(code: Element): Simplified {
    const [first] = childElements(code)
    if (first?.name === 'pre') return this.contentOf(code)
    const written = element('code', [text(layOut(code, this.#includes, true).replace(/\s+/g, ' '))])
    const isLink = first?.name === 'a' && code.children.length === 1 && !this.#open.includes('a')
    const href = isLink && linkTarget(first, this.#base)
    return href ? element('a', [written], { href }) : written
  }

  /** A list of sections only lays out the page. A `dl` that defines nothing, such as a table of contents, is a list. */
  #list(list: Element): Simplified {
    const isLayout = elementsOf(list).some(({ name }) => HEADING.test(name))
    if (isLayout || (list.name === 'dl' && hasDefinitions(list)) || this.#isTooDeep) {
      return element('div', this.#within('flat', list))
    }
    const start = /^\d{1,8}$/.test(list.attribs.start ?? '') ? Number(list.attribs.start) : 1
    return element(list.name === 'ol' ? 'ol' : 'ul', listItems(this.#within('list', list)), { start })
  }

  /** Markdown has no definition lists, so a term is a bold line. */
  #item(item: Element): Simplified {
    if (SIGNATURE_CLASS.test(item.attribs.class ?? '')) return this.#block(item)
    if (this.#open.at(-1) === 'list') return element('li', this.#within('item', item))
    return element('div', item.name === 'dt' ? [this.#format('strong', item)].flat() : this.contentOf(item))
  }

  /** Without a mark, 2 to the 31st would read as 231. */
  #superscript(sup: Element): Simplified {
    const content = this.contentOf(sup)
    const [only] = content
    const isPower = content.length === 1 && only?.type === 'text' && /^[-−+]?(?:\d+|[a-z])$/i.test(only.value)
    return isPower ? text(`^${only.value}`) : content
  }

  #formula(math: Element): Simplified {
    const annotation = elementsOf(math).find(({ attribs }) => attribs.encoding === 'application/x-tex')
    const tex = math.attribs.alttext ?? (annotation && layOut(annotation, this.#includes))
    return tex ? element('code', [text(tex)]) : this.contentOf(math)
  }

  #table(table: Element): Simplified {
    const grid = gridOf(table, this.#includes)
    if (!grid) return element('div', this.contentOf(table))
    const captions = childElements(table).filter(({ name }) => name === 'caption')
    const cellOf = (cell?: Element): ElementContent => element('th', cell ? this.#within('table', cell) : [])
    const rows = grid.map((cells) => element('tr', cells.map(cellOf)))
    return element('div', [...captions.flatMap((caption) => this.#simplify(caption)), element('table', rows)])
  }
}

function hasDefinitions(list: Element): boolean {
  const holdsOnlyLists = ({ children }: Element): boolean =>
    children.every((child) => (isText(child) ? child.data.trim() === '' : isTag(child) && child.name === 'dl'))
  return childElements(list).some((child) =>
    child.name === 'dt' ? SIGNATURE_CLASS.test(child.attribs.class ?? '') : !holdsOnlyLists(child),
  )
}

function checkbox({ attribs }: Element): ElementContent {
  return text(attribs.checked === undefined ? '☐ ' : '☑ ')
}
