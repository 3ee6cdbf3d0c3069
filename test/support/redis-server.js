// A real Redis on a free loopback port, for tests and benchmarks. `stop` ends it and removes its files.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Redis } from 'ioredis'
import { freePort } from './nginx.js'

export const HOST = '127.0.0.1'

/** Starts a server with an append-only file. `settings` are those of redis.conf. */
export async function startRedis(settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'test-millrace-redis-'))
  const port = await freePort()
  const all = { port, bind: HOST, dir: folder, save: '', appendonly: 'yes', ...settings }
  const args = Object.entries(all).flatMap(([name, value]) => [`--${name}`, String(value)])
  let child

  const redis = {
    port,
    folder,
    url: `redis://${HOST}:${port}`,
    async start() {
      child = spawn('redis-server', args)
      let log = ''
      await new Promise((resolve, reject) => {
        child.stdout.on('data', (text) => {
          log += text
          if (log.includes('Ready to accept')) resolve()
        })
        child.on('error', reject)
        child.on('close', () => reject(new Error(`redis-server did not start:\n${log}`)))
      })
    },
    async kill() {
      if (child.kill('SIGKILL')) await once(child, 'close')
    },
    async stop() {
      await redis.kill()
      rmSync(folder, { recursive: true, force: true })
    },
    /** Runs one command on a connection of its own. */
    async call(...command) {
      const client = new Redis({ host: HOST, port, password: settings.requirepass, protocol: 2, retryStrategy: null })
      return client.call(...command).finally(() => client.disconnect())
    },
  }
  await redis.start()
  return redis
}
