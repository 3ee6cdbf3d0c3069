// Real Redis servers and clusters on free loopback ports. `stop` ends them and removes their files.
import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import net from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Redis } from 'ioredis'
import { program } from './needs.js'

export const REDIS_SERVER = program('redis-server')

const HOST = '127.0.0.1'
const SLOTS = 16384

/** Waits until `check` gives something truthy, and gives that. */
export async function until(check, timeoutMs = 45_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(10)) {
    const result = await check()
    if (result) return result
  }
  throw new Error(`it never came true: ${check}`)
}

export async function freePort() {
  const server = net.createServer().listen(0, HOST)
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** Starts a server with an append-only file. `settings` are those of redis.conf. */
export async function startRedis(settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'test-millrace-redis-'))
  const port = await freePort()
  const all = { port, bind: HOST, dir: folder, save: '', appendonly: 'yes', ...settings }
  const args = Object.entries(all).flatMap(([name, value]) => [`--${name}`, String(value)])
  let child: ChildProcess

  const redis = {
    port,
    folder,
    url: `redis://${HOST}:${port}`,
    async start() {
      child = spawn(REDIS_SERVER, args)
      let log = ''
      await new Promise((resolve, reject) => {
        child.stdout.on('data', (text) => {
          log += text
          if (log.includes('Ready to accept')) resolve()
        })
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

/** Starts three masters that share the slots evenly. */
export async function startCluster() {
  const nodes = []
  for (let index = 0; index < 3; index++) {
    const busPort = await freePort()
    const node = await startRedis({ 'cluster-enabled': 'yes', 'cluster-port': busPort })
    const [first, next] = [index, index + 1].map((part) => Math.floor((part * SLOTS) / 3))
    await node.call('CLUSTER', 'ADDSLOTSRANGE', first, next - 1)
    await node.call('CLUSTER', 'SET-CONFIG-EPOCH', index + 1)
    for (const earlier of nodes) await earlier.call('CLUSTER', 'MEET', HOST, node.port, busPort)
    nodes.push(node)
  }
  for (const node of nodes) await until(async () => (await node.call('CLUSTER', 'INFO')).includes('cluster_state:ok'))
  return { nodes, url: nodes[0].url, stop: () => Promise.all(nodes.map((node) => node.stop())) }
}

/** A way to a server that can hold back what a worker says, or lose the next reply. */
export async function startRelay(port) {
  const sockets = new Set()
  const relay = { isCut: false, losesNextReply: false }
  const server = net.createServer((near) => {
    const far = net.connect(port, HOST)
    const drop = () => [near, far].map((socket) => socket.destroy())
    for (const socket of [near, far]) sockets.add(socket.on('error', drop).on('close', drop))
    near.on('data', (bytes) => (relay.isCut ? drop() : far.write(bytes)))
    far.on('data', (bytes) => {
      if (relay.losesNextReply) drop()
      else near.write(bytes)
      relay.losesNextReply = false
    })
  })
  await once(server.listen(0, HOST), 'listening')
  const stop = () => {
    server.close()
    for (const socket of sockets) socket.destroy()
  }
  return Object.assign(relay, { url: `redis://${HOST}:${server.address().port}`, stop })
}
