import { expect, test } from 'vitest'
import { nearest } from '../../../lib/config/nearest.js'

const KEYS = [
  'depth',
  'depthBySite',
  'delayMs',
  'maxPages',
  'maxTimeMs',
  'userAgent',
  'user',
  'concurrency',
  'dnsConcurrency',
  'ca',
]

test.each([
  ['dpeth', 'depth'],
  ['maxDepth', 'depth'],
  ['delay', 'delayMs'],
  ['--max-time', 'maxTimeMs'],
  ['USER_AGENT', 'userAgent'],
  ['concurency', 'concurrency'],
  ['banana', undefined],
  ['x', undefined],
  ['', undefined],
])('"%s" is near %s', (word, near) => {
  expect(nearest(word, KEYS)).toBe(near)
})
