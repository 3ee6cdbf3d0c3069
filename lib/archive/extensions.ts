const EXTENSIONS = new Map([
  ['text/html', 'html'],
  ['application/xhtml+xml', 'xhtml'],
  ['text/css', 'css'],
  ['text/javascript', 'js'],
  ['application/javascript', 'js'],
  ['application/json', 'json'],
  ['text/xml', 'xml'],
  ['application/xml', 'xml'],
  ['application/rss+xml', 'xml'],
  ['application/atom+xml', 'xml'],
  ['application/pdf', 'pdf'],
  ['image/svg+xml', 'svg'],
  ['image/png', 'png'],
  ['image/jpeg', 'jpg'],
  ['image/gif', 'gif'],
  ['image/webp', 'webp'],
  ['image/avif', 'avif'],
  ['font/woff', 'woff'],
  ['font/woff2', 'woff2'],
  ['audio/mpeg', 'mp3'],
  ['video/mp4', 'mp4'],
  ['video/webm', 'webm'],
])

/**
 * The usual extension of a media type. Plain text and octet streams have none, since servers give those
 * types to whatever they do not know.
 */
export function extensionOf(type: string | undefined): string | undefined {
  return EXTENSIONS.get(type ?? '')
}
