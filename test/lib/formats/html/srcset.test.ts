import { expect, test } from 'vitest'
import { srcsetReferences } from '../../../../lib/formats/html/srcset.js'

test.each([
  ['', []],
  [' , ,', []],
  ['a 1x,b 2x', ['a', 'b']],
  ['a,b', ['a,b']],
  ['a,,\n,b,', ['a', 'b']],
  ['a (1, 2) 3, b', ['a', 'b']],
  ['data:image/png;base64,AA== 1x, b', ['data:image/png;base64,AA==', 'b']],
])('%j', (srcset, urls) => {
  const references = srcsetReferences(srcset)
  expect(references.map(({ url }) => url)).toEqual(urls)
  expect(references.map(({ start, end }) => srcset.slice(start, end))).toEqual(urls)
})
