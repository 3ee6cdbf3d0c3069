import { expect, test } from 'vitest'
import { refreshTarget } from '../../../../lib/formats/html/refresh.js'

test.each([
  ['0;url=a', 'a'],
  [' 1.5 , URL = "a b" c', 'a b'],
  ["0; url='a", 'a'],
  ['0 a;b', 'a;b'],
  ['.5;urls', 'urls'],
  ['5', undefined],
  ['5; url=', undefined],
  ['url=a', undefined],
  ['5x;url=a', undefined],
])('%j', (content, target) => expect(refreshTarget(content)).toBe(target))
