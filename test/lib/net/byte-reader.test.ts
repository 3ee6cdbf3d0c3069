import { Readable } from 'node:stream'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ByteReader } from '../../../lib/net/byte-reader.js'

test('lines and counts do not depend on where the chunks end', async () => {
  const chunks = fc.array(fc.string({ unit: fc.constantFrom('a', '\xe9', '\n') }))
  const steps = fc.array(fc.tuple(fc.constantFrom('line', 'take'), fc.nat(12)))
  const property = fc.asyncProperty(chunks, steps, async (texts, calls) => {
    const reader = new ByteReader(Readable.from(texts.map((text) => Buffer.from(text, 'latin1'))))
    let rest = texts.join('')
    for (const [method, count] of calls) {
      const length = Math.min(count, (method === 'line' && rest.indexOf('\n') + 1) || count)
      expect((await reader[method](count)).toString('latin1')).toBe(rest.slice(0, length))
      rest = rest.slice(length)
    }
  })
  await fc.assert(property, { seed: 1 })
})
