/** The path of an Allow or Disallow line, ready to match. */
export interface Pattern {
  /** What the path starts with. */
  prefix: string
  /** What follows each `*`. */
  pieces: string[]
  /** Whether the pattern ends in `$`. */
  anchored: boolean
  /** Whether the pattern reaches into the query. */
  hasQuery: boolean
  /** Its length in octets. The longest pattern that matches decides. */
  length: number
}

/** The path and query of a URL, spelled as patterns are. */
export interface Target {
  path: string
  /** The same, with `:` and `/` unescaped in the query. */
  withPlainQuery: string
}

const ESCAPE_OR_UNSAFE = /%[\da-f]{2}|[^\w.~:/?@!&()+,;=-]/gi
const UNRESERVED = /[\w.~-]/

/** One spelling for each octet (RFC 9309, 2.2.2). `octets` has one character for each byte. */
function respell(octets: string): string {
  return octets.replace(ESCAPE_OR_UNSAFE, (found) => {
    const code = found.length === 1 ? found.charCodeAt(0) : Number.parseInt(found.slice(1), 16)
    const character = String.fromCharCode(code)
    return UNRESERVED.test(character) ? character : `%${code.toString(16).toUpperCase().padStart(2, '0')}`
  })
}

/** The RFC matches `?to=https://a` with `?to=https%3A%2F%2Fa`, while a path keeps `%2F` apart from `/`. */
function plainQuery(path: string): string {
  return path.replace(/\?.*/, (query) => query.replaceAll('%3A', ':').replaceAll('%2F', '/'))
}

/** Compiles the value of a rule, given with one character for each byte. */
export function compilePattern(octets: string): Pattern {
  const anchored = octets.endsWith('$')
  const spelled = (anchored ? octets.slice(0, -1) : octets).split('*').map(respell).join('*')
  const [prefix = '', ...pieces] = plainQuery(spelled).split(/\*+/)
  return { prefix, pieces, anchored, hasQuery: spelled.includes('?'), length: spelled.length + Number(anchored) }
}

/** What patterns are matched against, for an absolute serialized URL. */
export function targetOf(url: string): Target {
  const rest = /^[^/]*\/\/[^/?#]*([^#]*)/.exec(url)?.[1] ?? ''
  const path = respell(rest.startsWith('/') ? rest : `/${rest}`)
  return { path, withPlainQuery: path.includes('%') ? plainQuery(path) : path }
}

/** The earliest place for a piece leaves the most room for the next, so one pass is enough: no backtracking. */
export function matches({ prefix, pieces, anchored, hasQuery }: Pattern, target: Target): boolean {
  const path = hasQuery ? target.withPlainQuery : target.path
  if (!path.startsWith(prefix)) return false
  let end = prefix.length
  for (const piece of pieces) {
    const start = path.indexOf(piece, end)
    if (start < 0) return false
    end = start + piece.length
  }
  if (!anchored) return true
  const last = pieces.at(-1)
  return last === undefined ? end === path.length : path.endsWith(last)
}
