// Joins the modules of the command into one file, with a chunk for each part that loads on first use.
// Node.js takes about a millisecond to load a module, and a plain crawl needs over a hundred.
import { chmodSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { build } from 'rolldown'

const COMMAND = resolve(process.argv[2] ?? 'dist', 'pipeline/cli/main.js')

/** A module finds its pages and scripts beside itself, so it keeps the URL that it has in the library. */
const keepModuleUrls = {
  name: 'keep-module-urls',
  transform(code, path) {
    const original = relative(dirname(COMMAND), path).replaceAll(sep, '/')
    return code.replaceAll('import.meta.url', `new URL(${JSON.stringify(original)}, import.meta.url).href`)
  },
}

await build({
  input: COMMAND,
  platform: 'node',
  // The bundler's own helpers are no dependency of ours, so they go inside.
  external: (name) => !name.startsWith('.') && !isAbsolute(name) && !name.startsWith('@oxc-project/'),
  preserveEntrySignatures: false,
  plugins: [keepModuleUrls],
  output: { dir: join(COMMAND, '..'), chunkFileNames: 'main.[name].js' },
})
chmodSync(COMMAND, 0o755)
