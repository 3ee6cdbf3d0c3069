import { type ClientHttp2Session, connect } from 'node:http2'
import type { Socket } from 'node:net'
import type { Exchange } from '../exchange.js'
import { MAX_HEAD_BYTES } from '../response/head.js'
import { type Connection, IDLE_MS, type Message, type Outcome } from './connection.js'
import { Http2Stream } from './http2-stream.js'
import type { Pool } from './pool.js'

const STREAM_WINDOW = 1024 * 1024

/** An HTTP/2 session. After a GOAWAY or a silent stream it takes no more requests, and closes with its last one. */
export class Http2Connection implements Connection {
  readonly key: string
  readonly isMultiplexed = true
  readonly #socket: Socket
  readonly #pool: Pool
  readonly #session: ClientHttp2Session
  readonly #streams = new Set<Http2Stream>()
  #isRetired: boolean
  #idleTimer?: NodeJS.Timeout

  constructor(socket: Socket, key: string, pool: Pool) {
    this.key = key
    this.#socket = socket
    this.#pool = pool
    // After a GOAWAY, Node.js takes a reset of the socket for a clean end of every stream.
    socket.on('error', (error) => {
      for (const stream of this.#streams) if (!stream.isClosed) stream.noteFault(error)
    })
    // The session is given its socket and every :authority, so the origin that it is told does not matter.
    this.#session = connect('https://localhost', {
      createConnection: () => socket,
      maxHeaderListPairs: 4096,
      settings: { enablePush: false, initialWindowSize: STREAM_WINDOW, maxHeaderListSize: MAX_HEAD_BYTES },
    })
    this.#session.once('connect', () => this.#session.destroyed || this.#session.setLocalWindowSize(8 * STREAM_WINDOW))
    for (const event of ['goaway', 'error', 'close']) this.#session.on(event, () => this.#retire())
    // One session is enough for an origin, so one that was dialled alongside serves only its own request.
    this.#isRetired = pool.has(key)
    if (!this.#isRetired) pool.offer(this)
  }

  async send(message: Message, exchange: Exchange): Promise<Outcome> {
    let stream: Http2Stream
    try {
      stream = this.#open(message, exchange)
    } catch (cause) {
      this.#retire()
      return { kind: 'stale', cause }
    }
    this.#streams.add(stream)
    clearTimeout(this.#idleTimer)
    this.#session.ref()
    exchange.onCancel(() => {
      // A stream that stays silent may mean a session that is dead.
      if (stream.isSilent) this.#retire()
      stream.cancel()
    })
    exchange.sent()
    const outcome = await stream.outcome
    this.#streams.delete(stream)
    if (this.#streams.size === 0) this.#rest()
    return outcome
  }

  destroy(): void {
    clearTimeout(this.#idleTimer)
    this.#session.destroy()
    this.#socket.destroy()
  }

  #open({ method, path, headers: { host, ...headers }, body }: Message, exchange: Exchange): Http2Stream {
    const pseudo = { ':method': method, ':scheme': 'https', ':authority': host, ':path': path }
    const stream = this.#session.request({ ...pseudo, ...headers }, { endStream: body === undefined })
    return new Http2Stream(stream, exchange, body)
  }

  #retire(): void {
    this.#isRetired = true
    this.#pool.remove(this)
    if (this.#streams.size === 0) this.destroy()
  }

  #rest(): void {
    if (this.#isRetired || this.#session.destroyed) {
      this.#retire()
      return
    }
    this.#session.unref()
    this.#idleTimer = setTimeout(() => this.#retire(), IDLE_MS).unref()
    this.#pool.park(this)
  }
}
