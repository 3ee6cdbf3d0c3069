import type { Socket } from 'node:net'
import { hostAndPort } from '../addresses.js'
import { ByteReader } from '../byte-reader.js'
import { Failure, reasonOf } from '../failures.js'
import type { Origin } from '../http/target.js'
import { readHead } from '../http/tolerant-head.js'
import { formatHead } from '../http/write-message.js'
import type { NetError } from '../types.js'
import { isForwarded, loginError, loginHeader, type ProxyServer, proxyError } from './settings.js'
import { askSocks } from './socks.js'

/**
 * Turns a socket to a proxy into one to the origin, unless the proxy takes the requests themselves.
 * `pinned` is the address that `resolve` gives the origin, which only `socks5:` passes on.
 */
export async function openTunnel(socket: Socket, proxy: ProxyServer, origin: Origin, pinned?: string): Promise<void> {
  if (isForwarded(origin, proxy)) return
  const chunks = socket.iterator({ destroyOnReturn: false })
  const ask = proxy.scheme.startsWith('socks') ? askSocks : askConnect
  const host = (proxy.scheme === 'socks5' && pinned) || origin.hostname
  const refusal = await ask(socket, new ByteReader(chunks), proxy, host, origin.port).catch((thrown) =>
    proxyError(proxy, `opened no tunnel. ${reasonOf(thrown)}`, true),
  )
  await chunks.return?.()
  if (!refusal) return
  socket.destroy()
  throw new Failure(refusal)
}

async function askConnect(
  socket: Socket,
  input: ByteReader,
  proxy: ProxyServer,
  host: string,
  port: number,
): Promise<NetError | undefined> {
  const path = hostAndPort(host, port)
  socket.write(formatHead({ method: 'CONNECT', path, headers: { host: path, ...loginHeader(proxy) } }))
  const head = await readHead(input)
  if (!head) return proxyError(proxy, `closed the connection when asked for ${path}`, true)
  if (head.status < 300) return undefined
  // tinyproxy answers a wrong password with 401.
  if (head.status === 407 || head.status === 401) return loginError(proxy)
  const isUnreachable = head.status >= 500
  return {
    ...proxyError(proxy, `answered ${head.status} when asked for ${path}`, isUnreachable),
    notListening: isUnreachable,
  }
}
