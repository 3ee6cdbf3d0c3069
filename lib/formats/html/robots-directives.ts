import type { Outline } from '../types.js'

/** A directive with its value, if it has one: the `none` of `max-image-preview: none` forbids nothing. */
const DIRECTIVE = /[^\s,;:]+(?:\s*:\s*[^\s,;]*)?/g

/** Sets `noindex` and `nofollow` on an outline, as a list of robots directives asks. */
export function applyRobotsDirectives(directives: string, outline: Outline): void {
  for (const [directive] of directives.toLowerCase().matchAll(DIRECTIVE)) {
    if (directive === 'noindex' || directive === 'none') outline.noindex = true
    if (directive === 'nofollow' || directive === 'none') outline.nofollow = true
  }
}
