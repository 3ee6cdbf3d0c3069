// Servers below the level of node:http, and real programs as servers. Each stops when its test ends.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import net from 'node:net'
import { onTestFinished, vi } from 'vitest'

/** Listens on loopback, and keeps count of the connections. */
export async function listen(server, { host = '127.0.0.1', port = 0 } = {}) {
  const sockets = []
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})))
  await once(server.listen(port, host), 'listening')
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })
  return {
    port: server.address().port,
    sockets,
    open: () => sockets.filter((socket) => !socket.destroyed).length,
    url: (path = '/') => `http://${host}:${server.address().port}${path}`,
  }
}

/** Answers each request head by calling `reply(socket, path, count)`, or with a fixed text and a close. */
export async function serveRaw(reply, createServer = net.createServer) {
  const requests = []
  const server = createServer((socket) => {
    socket.on('error', () => {})
    socket.on('data', (bytes) => {
      const path = /^[A-Z]+ (\S+) HTTP/.exec(bytes.toString('latin1'))?.[1]
      if (!path) return
      requests.push(bytes.toString('latin1'))
      if (reply instanceof Function) reply(socket, path, requests.length)
      else socket.end(reply, 'latin1')
    })
  })
  return { ...(await listen(server)), requests }
}

/** A whole response that keeps its connection alive. */
export const ok = (body) => `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`

/** A port on loopback where nothing listens. */
export async function freePort() {
  const server = net.createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** Starts a program, and waits until it listens on `port`. */
export async function startServer(path, args, port) {
  const child = spawn(path, args, { stdio: 'ignore' })
  onTestFinished(() => void child.kill('SIGKILL'))
  const probe = async () => {
    const socket = net.connect(port, '127.0.0.1')
    await once(socket, 'connect')
    socket.destroy()
  }
  await vi.waitFor(probe, { timeout: 20_000, interval: 20 })
}

/** Waits for a condition, for as long as a loaded machine may need. */
export const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 10 })
