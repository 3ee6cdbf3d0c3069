import { type AnyNode, type Element, isTag, isText, type ParentNode } from 'domhandler'
import type { Payload } from '../chain/payload.js'
import { treeOf } from './parse.js'
import { BLOCKS, isShown } from './visibility.js'

const PARAGRAPH = /^(?:p|h[1-6]|pre|blockquote|table|figure|hr)$/
const SPACES = /[ \t\n\f\r\u00A0]+/g

/** All the text that a page shows: a line for each block, a blank line around paragraphs, a tab between cells. */
export async function plainTextOf(payload: Payload): Promise<string> {
  return layOut((await treeOf(payload)).document, isShown).trim()
}

/** The text under a node, laid out in lines. `keep` says which of the elements inside it count. */
export function layOut(root: ParentNode, keep: (element: Element) => boolean, preformatted = false): string {
  const lines = new Lines()
  const visit = (node: AnyNode, verbatim: boolean): void => {
    if (isText(node)) lines.write(node.data, verbatim)
    if (!isTag(node) || !keep(node)) return
    const gap = gapAround(node.name)
    if (node.name === 'br') lines.breakLine(verbatim)
    lines.separate(gap)
    for (const child of node.children) visit(child, verbatim || node.name === 'pre')
    lines.separate(gap)
  }
  for (const child of root.children) visit(child, preformatted)
  return lines.toString()
}

function gapAround(name: string): Gap {
  if (PARAGRAPH.test(name)) return '\n\n'
  if (BLOCKS.has(name)) return '\n'
  return name === 'td' || name === 'th' ? '\t' : ''
}

/** From the narrowest to the widest. */
const GAPS = ['', ' ', '\t', '\n', '\n\n'] as const
type Gap = (typeof GAPS)[number]

/** Runs of text. Of the gaps that fall between two runs, only the widest is written. */
class Lines {
  readonly #parts: string[] = []
  #gap: Gap = ''

  separate(gap: Gap): void {
    if (GAPS.indexOf(gap) > GAPS.indexOf(this.#gap)) this.#gap = gap
  }

  /** Outside preformatted text, any number of breaks make at most one blank line. */
  breakLine(preformatted: boolean): void {
    if (preformatted) this.#add('\n')
    else this.separate(this.#gap === '\n' ? '\n\n' : '\n')
  }

  write(text: string, preformatted: boolean): void {
    if (preformatted) {
      this.#add(text)
      return
    }
    const collapsed = text.replace(SPACES, ' ')
    const [before, after] = [collapsed.startsWith(' '), collapsed.endsWith(' ')]
    if (before) this.separate(' ')
    this.#add(collapsed.slice(before ? 1 : 0, after ? -1 : undefined))
    if (after) this.separate(' ')
  }

  toString(): string {
    return this.#parts.join('')
  }

  #add(run: string): void {
    if (!run) return
    const previous = this.#parts.at(-1)
    if (previous) this.#parts.push(previous.endsWith('\n') ? this.#gap.slice(1) : this.#gap)
    this.#parts.push(run)
    this.#gap = ''
  }
}
