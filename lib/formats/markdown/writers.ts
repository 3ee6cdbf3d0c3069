import type { Delete, Emphasis, Image, Link, Paragraph, Strong, Table, TableCell, Text } from 'mdast'
import type { Handle, Info, Options, State } from 'mdast-util-to-markdown'

/** CommonMark needs no escape for an ampersand that begins no entity, as in `AT&T`. */
const NEEDLESS_ESCAPE = /\\(?=&[a-z]\w{0,31}(?![\w;]))/gi
const BALANCED = /^[^()]*(?:\([^()]*\)[^()]*){0,8}$/

/** How Markdown is written: GitHub's dialect, as close to the plain text as it allows. */
export const STYLE: Options = {
  bullet: '-',
  rule: '-',
  handlers: {
    text: (node: Text, _parent, state, info) => state.safe(node.value, info).replace(NEEDLESS_ESCAPE, ''),
    paragraph: (node: Paragraph, _parent, state, info) => phrasing(node, state, info).trim(),
    emphasis: between('*'),
    strong: between('**'),
    delete: between('~~'),
    break: () => '  \n',
    link: startingWith('[', writeLink),
    image: startingWith('!', writeImage),
    table: writeTable,
  },
}

function phrasing(node: Paragraph, state: State, info: Info): string {
  const exit = state.enter('phrasing')
  const written = state.containerPhrasing(node, info)
  exit()
  return written
}

/** Marks the words of `content`. White space at its ends goes outside the marks, which would not count next to it. */
function mark(content: string, before: string, after: string): string {
  const words = content.trim()
  if (!words) return content
  const start = content.length - content.trimStart().length
  return content.slice(0, start) + before + words + after + content.slice(start + words.length)
}

/** Tells the writer how a node begins, which it would otherwise learn by writing it twice at every level. */
function startingWith(character: string, write: Handle): Handle {
  return Object.assign((...parameters: Parameters<Handle>) => write(...parameters), { peek: () => character })
}

function between(marker: string): Handle {
  return startingWith(marker.charAt(0), (node: Emphasis | Strong | Delete, _parent, state, info) =>
    mark(state.containerPhrasing(node, { ...info, before: '*', after: '*' }), marker, marker),
  )
}

function writeImage(node: Image, _parent: unknown, state: State, info: Info): string {
  const exit = state.enter('label')
  const alt = state.safe(node.alt, { ...info, before: '[', after: ']' })
  exit()
  return `![${alt}](${destination(node.url)})`
}

function writeLink(node: Link, _parent: unknown, state: State, info: Info): string {
  const exit = state.enter('label')
  const label = state.containerPhrasing(node, { ...info, before: '[', after: ']' })
  exit()
  return mark(label, '[', `](${destination(node.url)})`)
}

function destination(url: string): string {
  return url.replaceAll(' ', '%20').replace(BALANCED.test(url) ? /\\/g : /[\\()]/g, '\\$&')
}

/** Cells are not padded: the spaces would help no reader but a person, and cost a model tokens. */
function writeTable(table: Table, _parent: unknown, state: State, info: Info): string {
  const writeCell = ({ children }: TableCell): string =>
    state
      .containerFlow({ type: 'root', children }, info)
      .replaceAll('|', '\\|')
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean)
      .join('<br>')
  const [head = [], ...body] = table.children.map((row) => row.children.map(writeCell))
  return [head, head.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
