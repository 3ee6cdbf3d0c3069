import { expect, test } from 'vitest'
import { headOf } from '../../../../lib/net/response/head.js'

test('of a repeated header that is no list, the first counts', () => {
  const fields = ['Location', 'Last-Modified', 'Vary'].flatMap((name) => ['a', 'b'].map((value) => [name, value]))
  expect({ ...headOf(301, fields).headers }).toEqual({ location: 'a', 'last-modified': 'a', vary: 'a, b' })
})
