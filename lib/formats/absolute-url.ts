/** A reference made absolute, with its fragment and whatever its scheme, or undefined if it is no URL. */
export function absoluteUrl(reference: string, base: string): string | undefined {
  return URL.parse(reference, base)?.href
}
