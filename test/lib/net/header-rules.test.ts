import { expect, test } from 'vitest'
import { headerProblem } from '../../../lib/net/header-rules.js'

test.each([
  ['X-Key', 'a b\tc'],
  ['X-Empty', ''],
  ['X-Name', 'Zoë 日本'],
  ['Connection', 'keep-alive'],
])('%s can be sent', (name, value) => expect(headerProblem(name, value)).toBeUndefined())

test.each([
  ['X-Key', 'secret\r\nX-Other: 1', /line break/],
  ['X-Key', 'secret\n', /line break/],
  ['X-Key', 'secret\0', /control character/],
  ['Bearer secret', '', /name/],
  ['', 'secret', /name/],
  ['Transfer-Encoding', 'secret', /belongs to the connection/],
])('%j with %j is refused without being quoted', (name, value, message) => {
  expect(headerProblem(name, value)).toMatch(message)
  expect(headerProblem(name, value)).not.toContain('secret')
})
