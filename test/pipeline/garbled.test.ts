import { once } from 'node:events'
import { createServer } from 'node:net'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { millrace } from '../support/command.js'
import { range } from '../support/site.js'

const PAGE = `<title>t</title>${'<p>text</p>'.repeat(40)}`
const ZIPPED = gzipSync(PAGE).toString('latin1')
const START = 'HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n'
const RESPONSES = [
  `${START}Content-Length: ${PAGE.length}\r\n\r\n${PAGE}`,
  `${START}Transfer-Encoding: chunked\r\n\r\n${PAGE.length.toString(16)}\r\n${PAGE}\r\n0\r\n\r\n`,
  `${START}Content-Encoding: gzip\r\nContent-Length: ${ZIPPED.length}\r\n\r\n${ZIPPED}`,
]

const fault = fc.record({
  response: fc.constantFrom(...RESPONSES),
  garbled: fc.array(fc.tuple(fc.nat(140), fc.nat(255)), { maxLength: 3 }),
  cutAt: fc.option(fc.nat(500), { nil: undefined, freq: 2 }),
  pauseAt: fc.nat(200),
  pauseMs: fc.nat(20),
  ending: fc.constantFrom('end', 'end', 'resetAndDestroy', 'stay'),
})

test.each([1, 2, 3])('whatever a server does, each URL has one record and the process ends (seed %i)', async (seed) => {
  const faults = fc.sample(fc.noBias(fault), { seed, numRuns: 1000 })
  let asked = 0
  const sockets = []
  const server = createServer((socket) => {
    sockets.push(socket)
    socket.on('error', () => {})
    socket.on('data', () => {
      const { response, garbled, cutAt, pauseAt, pauseMs, ending } = faults[asked++ % faults.length]
      const bytes = Buffer.from(response.slice(0, cutAt), 'latin1')
      for (const [at, byte] of garbled) bytes[at] = byte
      socket.write(bytes.subarray(0, pauseAt))
      setTimeout(() => socket.write(bytes.subarray(pauseAt), (error) => error || socket[ending]?.()), pauseMs)
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })

  const urls = range(150).map((index) => `http://h${index % 30}.test:${server.address().port}/${index}`)
  const args = ['--resolve', '*:127.0.0.1', '--timeout', '0.5', '--retries', '1', '--depth', '0']
  const { code, records, stderr } = await millrace(args, { stdin: urls.join('\n') })
  expect(code, stderr).toBe(0)
  expect(records.map(({ url }) => url).sort()).toEqual(urls.sort())
})
