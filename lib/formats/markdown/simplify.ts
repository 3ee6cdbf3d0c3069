import { type AnyNode, type Element, isTag, isText, type ParentNode } from 'domhandler'
import type { ElementContent, Element as HastElement, Properties } from 'hast'
import { absoluteUrl } from '../absolute-url.js'
import { elementsOf } from '../dom/parse.js'
import { layOut } from '../dom/text.js'
import { BLOCKS } from '../dom/visibility.js'
import { languageOf } from './code.js'
import { isInside } from './main-content.js'
import { gridOf } from './table.js'

/** Elements that the converter takes as they are. Other blocks become `div`, and other inline elements their content. */
const KEPT = /^(?:h[1-6]|p|ul|li|blockquote|hr|br|em|i|strong|b|del|s|strike|q)$/
const LINK_SCHEME = /^(?:https?|ftp|mailto|tel|file):/

/** Reduces a page to the few elements that Markdown has, as a hast tree with absolute URLs. */
export class Simplifier {
  readonly #base: string
  readonly #includes: (element: Element) => boolean
  #inGrid = false

  constructor(base: string, includes: (element: Element) => boolean) {
    this.#base = base
    this.#includes = includes
  }

  contentOf(parent: ParentNode): ElementContent[] {
    return parent.children.flatMap((child) => this.#simplify(child))
  }

  #simplify(node: AnyNode): ElementContent | ElementContent[] {
    if (isText(node)) return text(node.data)
    if (!isTag(node) || !this.#includes(node)) return []
    switch (node.name) {
      case 'a':
        return this.#link(node)
      case 'img':
        return this.#image(node)
      case 'pre':
      case 'listing':
      case 'xmp':
        return this.#inGrid ? this.#inlineCode(node) : this.#codeBlock(node)
      case 'code':
      case 'kbd':
      case 'samp':
      case 'tt':
        return this.#inlineCode(node)
      case 'table':
        return this.#table(node)
      case 'dt':
        return this.#term(node)
      case 'ol':
        return element('ol', this.contentOf(node), {
          start: Math.max(Number.parseInt(node.attribs.start ?? '1', 10), 0),
        })
      case 'input':
        return node.attribs.type === 'checkbox' && isInside(node, /^li$/) ? checkbox(node) : []
      case 'sup':
        return this.#superscript(node)
      case 'math':
        return this.#formula(node)
      default:
        if (KEPT.test(node.name)) return element(node.name, this.contentOf(node))
        return BLOCKS.has(node.name) || /^t[dh]$/.test(node.name)
          ? element('div', this.contentOf(node))
          : this.contentOf(node)
    }
  }

  #link(anchor: Element, content = this.contentOf(anchor)): ElementContent | ElementContent[] {
    const { href } = anchor.attribs
    const url = href === undefined ? undefined : absoluteUrl(href, this.#base)
    const isOwnHeading = href?.startsWith('#') && isInside(anchor, /^h[1-6]$/)
    return url && LINK_SCHEME.test(url) && !isOwnHeading ? element('a', content, { href: url }) : content
  }

  /** Pages that load images late keep a placeholder in `src`. */
  #image({ attribs }: Element): ElementContent {
    const alt = (attribs.alt ?? '').replace(/\s+/g, ' ').trim()
    const source = attribs['data-src'] || attribs.src || attribs.srcset?.trim().split(/,?\s/, 1)[0]
    const src = source && absoluteUrl(source, this.#base)
    const isPixel = attribs.width === '1' && attribs.height === '1'
    return src && LINK_SCHEME.test(src) && !isPixel ? element('img', [], { src, alt }) : text(alt)
  }

  #codeBlock(pre: Element): ElementContent | [] {
    const code = layOut(pre, this.#includes, true).trimEnd().replace(/^\n+/, '')
    const language = languageOf(pre)
    return code
      ? element('pre', [element('code', [text(code)], language ? { className: [`language-${language}`] } : {})])
      : []
  }

  #inlineCode(code: Element): ElementContent | ElementContent[] {
    const [only, second] = code.children
    if (code.children.some((child) => isTag(child) && child.name === 'pre')) return this.contentOf(code)
    const written = element('code', [text(layOut(code, this.#includes, true).replace(/\s+/g, ' '))])
    return only && !second && isTag(only) && only.name === 'a' ? this.#link(only, [written]) : written
  }

  /** Markdown has no definition lists. A term is a bold line, or code where Sphinx marks a signature. */
  #term(term: Element): ElementContent {
    const isSignature = /(?:^|\s)sig(?:\s|$)/.test(term.attribs.class ?? '')
    return element('div', [isSignature ? this.#inlineCode(term) : element('strong', this.contentOf(term))].flat())
  }

  /** Without a mark, 2 to the 31st would read as 231. */
  #superscript(sup: Element): ElementContent[] {
    const isNumber = /^[-−+]?(?:\d+|[a-z])$/i.test(layOut(sup, this.#includes))
    return isNumber && !elementsOf(sup).some(({ name }) => name === 'a')
      ? [text('^'), ...this.contentOf(sup)]
      : this.contentOf(sup)
  }

  #formula(math: Element): ElementContent | ElementContent[] {
    const annotation = elementsOf(math).find(({ attribs }) => attribs.encoding === 'application/x-tex')
    const tex = math.attribs.alttext ?? (annotation && layOut(annotation, this.#includes))
    return tex ? element('code', [text(tex)]) : this.contentOf(math)
  }

  #table(table: Element): ElementContent {
    const grid = gridOf(table, this.#includes)
    if (!grid) return element('div', this.contentOf(table))
    const captions = elementsOf(table, () => false).filter(({ name }) => name === 'caption')
    this.#inGrid = true
    const rows = grid.map((cells) => cells.map((cell) => element('th', cell ? this.contentOf(cell) : [])))
    this.#inGrid = false
    const body = rows.map((cells) => element('tr', cells))
    return element('div', [...captions.flatMap((caption) => this.#simplify(caption)), element('table', body)])
  }
}

function checkbox({ attribs }: Element): HastElement {
  return element('input', [], { type: 'checkbox', checked: attribs.checked !== undefined })
}

function element(tagName: string, children: ElementContent[], properties: Properties = {}): HastElement {
  return { type: 'element', tagName, properties, children }
}

function text(value: string): ElementContent {
  return { type: 'text', value }
}
