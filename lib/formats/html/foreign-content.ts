import type { TagReader } from './tag-reader.js'

/** The language that an element belongs to. */
export type Namespace = 'html' | 'svg' | 'math'

interface OpenElement {
  name: string
  namespace: Namespace
  /** The namespace of its children: `html` in an integration point. */
  content: Namespace
}

/** Browsers stop nesting at the same depth. It also bounds the search for an end tag's element. */
const MAX_DEPTH = 512

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/))

const BREAK_OUT = setOf(`b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li
  listing menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var`)
const OTHER_CONTAINERS = setOf(`a article aside button details figure footer header label main nav section summary td
  template th tr`)
const VOID = setOf('area base br col embed frame hr image img input link meta param source track wbr')
const SVG_INTEGRATION_POINTS = setOf('foreignobject desc title')
const MATH_INTEGRATION_POINTS = setOf('mi mo mn ms mtext')
const STAY_IN_MATH = setOf('malignmark mglyph')
const HTML_ENCODING = /^(?:text\/html|application\/xhtml\+xml)$/i

/**
 * The open elements from the outermost `svg` or `math` inwards. In these, `title`, `style` and `script` hold
 * tags and can close themselves, and CDATA is text.
 *
 * The HTML elements around them are not tracked, so an end tag such as `</div>` is taken to close one of those.
 */
export class ForeignContent {
  readonly #open: OpenElement[] = []
  /** Spares a stray end tag the search. */
  readonly #openCounts = new Map<string, number>()

  /** Whether an `svg` or `math` element is open. */
  get isOpen(): boolean {
    return this.#open.length > 0
  }

  /** The namespace that a tag here has by default. */
  get namespace(): Namespace {
    return this.#open.at(-1)?.content ?? 'html'
  }

  /** Takes a start tag, and returns the namespace of its element. */
  start(name: string, tag: TagReader): Namespace {
    if (breaksOut(name, tag)) this.#leave()
    const namespace = this.#namespaceOf(name)
    const staysOpen = namespace === 'html' ? this.isOpen && !VOID.has(name) : !tag.isSelfClosing
    if (staysOpen && this.#open.length < MAX_DEPTH) {
      this.#open.push({ name, namespace, content: holdsHtml(name, namespace, tag) ? 'html' : namespace })
      this.#openCounts.set(name, (this.#openCounts.get(name) ?? 0) + 1)
    }
    return namespace
  }

  /** Takes an end tag, and returns the namespace of the element that it closes. */
  end(name: string): Namespace {
    if (name === 'p' || name === 'br') this.#leave()
    while (this.#openCounts.has(name)) {
      const closed = this.#pop()
      if (closed.name === name) return closed.namespace
    }
    if (BREAK_OUT.has(name) || OTHER_CONTAINERS.has(name)) this.#leave()
    return 'html'
  }

  #namespaceOf(name: string): Namespace {
    const parent = this.#open.at(-1)
    if (parent && MATH_INTEGRATION_POINTS.has(parent.name) && STAY_IN_MATH.has(name)) return parent.namespace
    if (parent === undefined || parent.content === 'html') return name === 'svg' || name === 'math' ? name : 'html'
    return name === 'svg' && parent.name === 'annotation-xml' ? 'svg' : parent.content
  }

  /** Closes elements until HTML is allowed again. */
  #leave(): void {
    while (this.namespace !== 'html') this.#pop()
  }

  #pop(): OpenElement {
    const element = this.#open.pop() as OpenElement
    const { name } = element
    const left = (this.#openCounts.get(name) as number) - 1
    if (left > 0) this.#openCounts.set(name, left)
    else this.#openCounts.delete(name)
    return element
  }
}

function breaksOut(name: string, tag: TagReader): boolean {
  if (name !== 'font') return BREAK_OUT.has(name)
  return (tag.attribute('color') ?? tag.attribute('face') ?? tag.attribute('size')) !== undefined
}

function holdsHtml(name: string, namespace: Namespace, tag: TagReader): boolean {
  if (namespace === 'svg') return SVG_INTEGRATION_POINTS.has(name)
  if (name === 'annotation-xml') return HTML_ENCODING.test(tag.attribute('encoding') ?? '')
  return MATH_INTEGRATION_POINTS.has(name)
}
