import { extname } from 'node:path'

const EXTENSIONS = {
  'application/atom+xml': 'atom',
  'application/gzip': 'gz tgz',
  'application/json': 'json map',
  'application/manifest+json': 'webmanifest',
  'application/pdf': 'pdf',
  'application/rss+xml': 'rss',
  'application/wasm': 'wasm',
  'application/xhtml+xml': 'xhtml xht',
  'application/xml': 'xml xsl',
  'application/zip': 'zip',
  'audio/mpeg': 'mp3',
  'audio/ogg': 'ogg oga',
  'audio/wav': 'wav',
  'font/otf': 'otf',
  'font/ttf': 'ttf',
  'font/woff': 'woff',
  'font/woff2': 'woff2',
  'image/avif': 'avif',
  'image/gif': 'gif',
  'image/jpeg': 'jpg jpeg',
  'image/png': 'png',
  'image/svg+xml': 'svg',
  'image/webp': 'webp',
  'image/x-icon': 'ico',
  'text/css': 'css',
  'text/csv': 'csv',
  'text/html': 'html htm shtml',
  'text/javascript': 'js mjs',
  'text/markdown': 'md',
  'text/plain': 'txt text',
  'video/mp4': 'mp4',
  'video/webm': 'webm',
}

const TYPES = new Map<string, string>(
  Object.entries(EXTENSIONS).flatMap(([type, extensions]) =>
    extensions.split(' ').map((name) => [`.${name}`, type] as const),
  ),
)

/** The media type of a file by its extension. Without one, the type is left to sniffing. */
export function typeOfFile(path: string): string | undefined {
  return TYPES.get(extname(path).toLowerCase())
}
