// What some tests need from the machine. Without it they skip with a note, except in CI, where they fail.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { ROOT } from './command.js'

function found(path, what) {
  if (path) return path
  if (process.env.MILLRACE_NO_SKIPS) throw new Error(`${what} is missing, and nothing may be skipped here`)
  process.stderr.write(`Note: ${what} is missing, so the tests that need it are skipped.\n`)
}

/** The path of a program, or undefined. */
export function program(name) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin']
  return found(folders.map((folder) => join(folder, name)).find(existsSync), `the program ${name}`)
}

/** The path of a folder or file that a Debian package installs, or undefined. */
export const installed = (path) => found(existsSync(path) && path, path)

/** The path of a set of public test data, or undefined. */
export const publicData = (name) => installed(join(ROOT, '../shared/data', name))
