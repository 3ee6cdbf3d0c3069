// Completes the build: the compiler leaves out pages, styles and Lua scripts, and sets no file modes.
import { chmodSync, cpSync, existsSync } from 'node:fs'

const COMMAND = 'dist/pipeline/cli/main.js'

for (const folder of ['lib', 'pipeline']) {
  cpSync(folder, `dist/${folder}`, { recursive: true, filter: (path) => !path.endsWith('.ts') })
}
if (existsSync(COMMAND)) chmodSync(COMMAND, 0o755)
