import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync, statSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'

const READER = createRequire(import.meta.url).resolve('#verify-process')

/**
 * Reads a whole state file, and gives its header, or undefined if the file is damaged. LMDB trusts its file and
 * crashes on a bad one, so another process does the reading.
 */
export async function readVerified(file: string): Promise<string | undefined> {
  if (statSync(file).size === 0) return undefined
  const scratch = mkdtempSync(join(tmpdir(), 'millrace-'))
  try {
    // LMDB writes a lock file beside the name that it is given. Through a link, the state's folder stays untouched.
    const path = process.platform === 'win32' ? file : join(scratch, 'state.mdb')
    if (path !== file) symlinkSync(resolve(file), path)
    const reading = promisify(execFile)(process.execPath, [READER, path])
    return await reading.then(({ stdout }) => stdout || undefined).catch(() => undefined)
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
