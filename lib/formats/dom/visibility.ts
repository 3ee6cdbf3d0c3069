import type { Element } from 'domhandler'

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '))

/** Elements whose content is not text for a reader. */
const UNSHOWN = names(
  'head title script style template noscript noembed noframes iframe canvas audio video svg datalist select textarea rp annotation annotation-xml',
)

/** Elements that stand on lines of their own. */
export const BLOCKS = names(
  'address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main menu nav ol option p plaintext pre search section summary table tr ul xmp',
)

const HIDING_STYLE = /(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)/i

/** Whether a reader sees the element, as far as the markup alone can tell. */
export function isShown({ name, attribs }: Element): boolean {
  if (UNSHOWN.has(name)) return false
  // A page that hides all of itself waits for a script to show it.
  if (name === 'html' || name === 'body') return true
  if (name === 'dialog' && attribs.open === undefined) return false
  if (attribs.hidden !== undefined && attribs.hidden !== 'until-found') return false
  return attribs.style === undefined || !HIDING_STYLE.test(attribs.style)
}
