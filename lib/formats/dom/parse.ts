import { type Document, isTag, type ParentNode } from 'domhandler'
import { Parser, Token } from 'parse5'
import { adapter, type Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter'
import { absoluteUrl } from '../absolute-url.js'
import type { Payload } from '../chain/payload.js'
import { piecesOf } from '../pieces.js'
import { elementsOf } from './elements.js'

const MAX_DEPTH = 256
const MAX_ELEMENTS = 500_000
const MAX_ATTRIBUTES = 1000
const MAX_BASE_LENGTH = 4096

/** A parsed page. It is shared, so nothing may change it. */
export interface HtmlTree {
  readonly document: Document
  /** What relative URLs are resolved against. */
  readonly base: string
}

/** The tree that a browser would build from a page. The page is parsed once, however often it is asked for. */
export function treeOf(payload: Payload): Promise<HtmlTree> {
  return payload.once(parse)
}

async function parse(payload: Payload): Promise<HtmlTree> {
  // A crawler runs no scripts, so the content of `noscript` is markup.
  const parser = new BoundedParser({ treeAdapter: adapter, scriptingEnabled: false })
  for await (const piece of piecesOf(payload.text())) parser.feed(piece)
  parser.tokenizer.write('', true)
  const { document } = parser
  const href = elementsOf(document).find(({ name, attribs }) => name === 'base' && 'href' in attribs)?.attribs.href
  const base = absoluteUrl(href ?? '', payload.url)
  return { document, base: base?.startsWith('http') && base.length <= MAX_BASE_LENGTH ? base : payload.url }
}

/** parse5 with limits, since its time grows with the square of the depth and of the attributes in a tag. */
class BoundedParser extends Parser<Htmlparser2TreeAdapterMap> {
  #elements = 0

  feed(piece: string): void {
    this.tokenizer.write(piece, false)
    const unfinished: Partial<Token.TagToken> | null = Reflect.get(this.tokenizer, 'currentToken')
    if ((unfinished?.attrs?.length ?? 0) > MAX_ATTRIBUTES) throw new RangeError('a tag has more than 1,000 attributes')
  }

  /** As in browsers, an element past the greatest depth becomes the sibling of its parent. */
  override onStartTag(token: Token.TagToken): void {
    const { current, currentTagId = token.tagID, stackTop } = this.openElements
    if (stackTop >= MAX_DEPTH && current && isTag(current)) {
      const tagName = current.name.toLowerCase()
      this.onEndTag({
        ...token,
        type: Token.TokenType.END_TAG,
        tagName,
        tagID: currentTagId,
        attrs: [],
        selfClosing: false,
      })
    }
    super.onStartTag(token)
  }

  override onItemPush(node: ParentNode, tagId: number, isTop: boolean): void {
    if (++this.#elements > MAX_ELEMENTS) throw new RangeError('the page has more than 500,000 elements')
    // Formatting elements that are opened again come without a start tag.
    if (this.openElements.stackTop > 2 * MAX_DEPTH) throw new RangeError('the page is nested too deeply')
    super.onItemPush(node, tagId, isTop)
  }
}
