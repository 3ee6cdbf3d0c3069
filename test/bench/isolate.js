// The peers are other people's programs. In a network namespace of their own, loopback is all that they can reach.
import { spawnSync } from 'node:child_process'
import { delimiter } from 'node:path'

const UNSHARE = ['--map-root-user', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh']

/** Runs this program again with loopback as its only network. Gives false in that run, and where it cannot be done. */
export function runIsolated() {
  if (process.env.MILLRACE_BENCH_ISOLATED) return false
  const env = { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin`, MILLRACE_BENCH_ISOLATED: '1' }
  if (spawnSync('unshare', [...UNSHARE, 'true'], { env }).status !== 0) {
    console.error(
      'Note: `unshare` and `ip` give no network namespace here. Only their settings keep peers on loopback.',
    )
    return false
  }
  process.exitCode = spawnSync('unshare', [...UNSHARE, ...process.argv], { env, stdio: 'inherit' }).status ?? 1
  return true
}
