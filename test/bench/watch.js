// A process that is looked at while it runs, through Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { launch } from './process.js'

const PATIENCE_MS = 60 * 60_000
const ENDED_BY_SIGTERM = 143

function sampleOf(pid) {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8')
    const bytes = (field) => 1024 * Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0)
    return { peak: bytes('VmHWM'), anonymous: bytes('RssAnon'), descriptors: readdirSync(`/proc/${pid}/fd`).length }
  } catch {
    return {} // It has just ended.
  }
}

/**
 * Runs a command until `isDone()`, and then stops it. Gives the `wall` time until then, and the highest values of
 * its memory (`peak`), of the part that is not mapped files (`anonymous`), and of its open `descriptors`.
 */
export async function watch(command, folder, isDone) {
  const began = performance.now()
  const { child, ended } = launch(command, folder, [0, ENDED_BY_SIGTERM, 'SIGTERM'])
  const stop = () => child.kill('SIGTERM')
  const isRunning = () => child.exitCode === null && !child.signalCode
  const highest = { peak: 0, anonymous: 0, descriptors: 0 }
  process.on('exit', stop)
  while (isRunning() && !isDone() && performance.now() - began < PATIENCE_MS) {
    await Promise.race([sleep(100), ended])
    for (const [name, value] of Object.entries(sampleOf(child.pid))) highest[name] = Math.max(highest[name], value)
  }
  const wall = (performance.now() - began) / 1000
  process.off('exit', stop)
  stop()
  await ended
  if (!isDone()) throw new Error(`The crawl had not reached its last URL after ${Math.round(wall)} s.`)
  return { wall, ...highest }
}
