import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'

/** What is served at a path. */
export interface Resource {
  type: string
  body: string | Buffer
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
}
const OWN_FILES = ['dashboard.css', 'dashboard.js', 'charts.js', 'panels.js', 'format.js', 'icon.svg']

/** Reads the files of the page, by the path that each is served at. Nothing else on disk can be asked for. */
export async function readPageFiles(): Promise<Map<string, Resource>> {
  const installed = createRequire(import.meta.url).resolve
  const nearby = (path: string): string => fileURLToPath(new URL(path, import.meta.url))
  const sources = Object.entries({
    '/': nearby('./page/index.html'),
    '/theme.css': nearby('../../lib/report/write/page/theme.css'),
    '/uplot.js': installed('uplot/dist/uPlot.iife.min.js'),
    '/uplot.css': installed('uplot/dist/uPlot.min.css'),
    ...Object.fromEntries(OWN_FILES.map((name) => [`/${name}`, nearby(`./page/${name}`)])),
  })
  const files = new Map<string, Resource>()
  for (const [path, file] of sources) {
    files.set(path, { type: TYPES[extname(file)] as string, body: await readFile(file) })
  }
  return files
}
