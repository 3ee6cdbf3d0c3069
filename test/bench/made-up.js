// Made-up sites, from a server that speaks just enough HTTP to cost far less than its client.
import { once } from 'node:events'
import { closeSync, openSync, writeSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'

const message = (status, body) =>
  `HTTP/1.1 ${status}\r\ncontent-type: text/html\r\ncontent-length: ${body.length}\r\n\r\n${body}`
const NOT_FOUND = message('404 Not Found', '')
const FILLER = `<p>${'The wheel turns as long as the water runs. '.repeat(24)}</p>`

/** Page `/N` of a site of `size` pages. It links to ten new pages, and to three that are known by then. */
export function treePage(path, size) {
  const index = Number(path.slice(1))
  const children = Array.from({ length: 10 }, (_, step) => index * 10 + step + 1).filter((child) => child < size)
  const links = [0, index >> 1, index, ...children].map((target) => `<a href="/${target}">Page ${target}</a>`)
  return `<!doctype html><title>Page ${index}</title>${FILLER}${links.join('')}`
}

/** Loopback addresses, all different. */
export const addresses = (count) =>
  Array.from({ length: count }, (_, index) => `127.1.${Math.floor(index / 250)}.${(index % 250) + 1}`)

/** Writes `count` lines to a file in `folder`, and gives its path. */
export function writeList(folder, count, lineAt) {
  const path = join(folder, 'list.txt')
  const file = openSync(path, 'w')
  for (let from = 0; from < count; from += 10_000) {
    const lines = Array.from({ length: Math.min(10_000, count - from) }, (_, step) => `${lineAt(from + step)}\n`)
    writeSync(file, lines.join(''))
  }
  closeSync(file)
  return path
}

function converse(socket, { page, latencyMs }) {
  let unread = ''
  socket.on('error', () => socket.destroy())
  socket.on('data', (chunk) => {
    const heads = (unread + chunk.toString('latin1')).split('\r\n\r\n')
    unread = heads.pop()
    for (const head of heads) {
      const path = head.slice(4, head.indexOf(' ', 4))
      const host = /\nhost: ([^:\r]+)/i.exec(head)[1]
      const response = path === '/robots.txt' ? NOT_FOUND : message('200 OK', page(path, host))
      if (latencyMs) setTimeout(() => socket.write(response), latencyMs)
      else socket.write(response)
    }
  })
}

/** Serves `page(path, host)` on each of `hosts` while `work` runs, and gives it their origins. */
export async function serving({ hosts = ['127.0.0.1'], ...site }, work) {
  const servers = []
  try {
    for (const host of hosts) {
      const server = createServer({ noDelay: true }, (socket) => converse(socket, site))
      servers.push(server)
      await once(server.listen({ host, port: 0, backlog: 4096 }), 'listening')
    }
    return await work(servers.map((server, index) => `http://${hosts[index]}:${server.address().port}`))
  } finally {
    for (const server of servers) server.close()
  }
}

/** Fails unless the server saw as many requests as there are pages. */
export function expectPages(served, wanted) {
  if (served !== wanted) throw new Error(`The server was asked for ${served} pages, and has ${wanted}.`)
}
