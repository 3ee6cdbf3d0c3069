import {
  type ClientHttp2Session,
  type ClientHttp2Stream,
  connect,
  constants,
  type IncomingHttpHeaders,
} from 'node:http2'
import type { Socket } from 'node:net'
import { codeOf } from '../../errors.js'
import type { Exchange } from '../exchange.js'
import { Failure } from '../failures.js'
import { type Field, MAX_HEAD_BYTES } from '../response/head.js'
import { type Connection, DONE, IDLE_MS, type Message, type Outcome } from './connection.js'
import type { Pool } from './pool.js'
import { chunksOf, write } from './write-message.js'

const {
  NGHTTP2_CANCEL,
  NGHTTP2_HTTP_1_1_REQUIRED,
  NGHTTP2_NO_ERROR,
  NGHTTP2_PROTOCOL_ERROR,
  NGHTTP2_ENHANCE_YOUR_CALM,
} = constants
/** After these, HTTP/1.1 may well do better. */
const REFUSALS = new Set([NGHTTP2_HTTP_1_1_REQUIRED, NGHTTP2_PROTOCOL_ERROR, NGHTTP2_ENHANCE_YOUR_CALM])
const STREAM_WINDOW = 1024 * 1024

/** An HTTP/2 session. After a GOAWAY or a silent stream it takes no more requests, and closes with its last one. */
export class Http2Connection implements Connection {
  readonly key: string
  readonly isMultiplexed = true
  readonly #socket: Socket
  readonly #pool: Pool
  readonly #session: ClientHttp2Session
  #inFlight = 0
  #isRetired = false
  #idleTimer?: NodeJS.Timeout

  constructor(socket: Socket, key: string, pool: Pool) {
    this.key = key
    this.#socket = socket
    this.#pool = pool
    // The session is given its socket and every :authority, so the origin that it is told does not matter.
    this.#session = connect('https://localhost', {
      createConnection: () => socket,
      maxHeaderListPairs: 4096,
      settings: { enablePush: false, initialWindowSize: STREAM_WINDOW, maxHeaderListSize: MAX_HEAD_BYTES },
    })
    this.#session.once('connect', () => this.#session.destroyed || this.#session.setLocalWindowSize(8 * STREAM_WINDOW))
    for (const event of ['goaway', 'error', 'close']) this.#session.on(event, () => this.#retire())
    pool.offer(this)
  }

  async send(message: Message, exchange: Exchange): Promise<Outcome> {
    this.#inFlight++
    clearTimeout(this.#idleTimer)
    this.#session.ref()
    try {
      return await this.#carry(message, exchange)
    } catch (cause) {
      this.#retire()
      return { kind: 'stale', cause }
    } finally {
      if (--this.#inFlight === 0) this.#rest()
    }
  }

  destroy(): void {
    clearTimeout(this.#idleTimer)
    this.#session.destroy()
    this.#socket.destroy()
  }

  #carry({ method, path, headers: { host, ...headers }, body }: Message, exchange: Exchange): Promise<Outcome> {
    const pseudo = { ':method': method, ':scheme': 'https', ':authority': host, ':path': path }
    const stream = this.#session.request({ ...pseudo, ...headers }, { endStream: body === undefined })
    let hasHead = false
    let cause: unknown
    exchange.onCancel(() => {
      // A stream that stays silent may mean a session that is dead.
      if (!hasHead) this.#retire()
      stream.close(NGHTTP2_CANCEL)
      stream.destroy()
    })
    exchange.sent()
    if (body !== undefined) void upload(stream, body, exchange)
    stream.on('response', (received) => {
      hasHead = true
      exchange.head(Number(received[':status']), '', fieldsOf(received))
    })
    stream.on('data', (chunk: Buffer) => {
      const wait = exchange.data(chunk)
      if (!wait) return
      stream.pause()
      void wait.then(() => stream.resume())
    })
    stream.on('error', (error) => {
      cause = error
    })
    return new Promise((resolve) => {
      stream.once('close', () => resolve(conclude(stream, exchange, hasHead, cause)))
      // A response that ends ahead of the upload leaves the stream open.
      stream.once('end', () => stream.writableEnded || stream.destroy())
    })
  }

  #retire(): void {
    this.#isRetired = true
    this.#pool.remove(this)
    if (this.#inFlight === 0) this.destroy()
  }

  #rest(): void {
    if (this.#isRetired || this.#session.destroyed) {
      this.destroy()
      return
    }
    this.#session.unref()
    this.#idleTimer = setTimeout(() => this.#retire(), IDLE_MS).unref()
    this.#pool.park(this)
  }
}

/** What a closed stream means for its exchange. */
function conclude(stream: ClientHttp2Stream, exchange: Exchange, hasHead: boolean, cause: unknown): Outcome {
  const code = stream.rstCode ?? NGHTTP2_NO_ERROR
  if (exchange.isOver) return DONE
  if (REFUSALS.has(code) || codeOf(cause) === 'ERR_HTTP2_ERROR') return { kind: 'sloppy', cause }
  if (!hasHead) return { kind: 'stale', cause }
  if (code === NGHTTP2_NO_ERROR && stream.readableEnded && !cause) exchange.end()
  else exchange.dropped(cause)
  return DONE
}

async function upload(stream: ClientHttp2Stream, body: Message['body'], exchange: Exchange): Promise<void> {
  try {
    for await (const chunk of chunksOf(body)) await write(stream, chunk)
    stream.end()
  } catch (thrown) {
    // A fault of the stream itself is reported when it closes.
    if (thrown instanceof Failure) exchange.fail(thrown.error)
  }
}

function fieldsOf(headers: IncomingHttpHeaders): Field[] {
  return Object.entries(headers)
    .filter(([name]) => !name.startsWith(':'))
    .flatMap(([name, values = []]) => [values].flat().map((value): Field => [name, value]))
}
