import type { Element } from 'domhandler'
import { absoluteUrl } from '../absolute-url.js'

const SCHEME = /^(?:https?|ftp|mailto|tel|file):/

/** Every link repeats the base, so a longer URL could turn a small page into gigabytes. */
const MAX_URL_LENGTH = 4096

/** Where a link leads, unless that is a script or no URL. */
export function linkTarget({ attribs }: Element, base: string): string | undefined {
  return attribs.href === undefined ? undefined : target(attribs.href, base)
}

/** The URL of an image, unless it is inline or a tracking pixel. Pages that load late keep a placeholder in `src`. */
export function imageTarget({ attribs }: Element, base: string): string | undefined {
  const source = attribs['data-src'] || attribs.src || attribs.srcset?.trim().split(/,?\s/, 1)[0]
  const isPixel = attribs.width === '1' && attribs.height === '1'
  return source && !isPixel ? target(source, base) : undefined
}

function target(reference: string, base: string): string | undefined {
  const url = absoluteUrl(reference, base)
  return url && url.length <= MAX_URL_LENGTH && SCHEME.test(url) ? url : undefined
}
