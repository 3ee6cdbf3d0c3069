import fc from 'fast-check'
import { expect, test } from 'vitest'
import { keyMaker } from '../../../lib/url/key.js'

const key = (url, rules) => keyMaker(rules)(new URL(url))

test.each([
  ['HTTP://Example.COM:80', 'http://example.com/'],
  ['https://a.test:443/x/./y/../z?', 'https://a.test/x/z'],
  ['http://a.test/%7e%41%2f%c3%a9', 'http://a.test/~A%2F%C3%A9'],
  ['http://a.test/a+b?c+d=e%20f#g', 'http://a.test/a+b?c%20d=e%20f'],
  ['http://a.test/%%34%31', 'http://a.test/%%34%31'],
])('the key of %s is %s', (url, expected) => expect(key(url)).toBe(expected))

test.each([
  [{ fold: ['www'] }, 'http://www.a.test/index.html', 'http://a.test/index.html'],
  [{ fold: ['index'] }, 'http://www.a.test/x/Default.aspx?q', 'http://www.a.test/x/?q'],
  [{ fold: ['index'] }, 'http://a.test/myindex.html', 'http://a.test/myindex.html'],
  [{ alias: { 'b.test': 'a.test' } }, 'http://b.test:81/', 'http://a.test:81/'],
  [{ alias: { 'b.test:81': 'a.test' } }, 'http://b.test:81/', 'http://a.test/'],
  [{ alias: { 'b.test': 'a.test' } }, 'http://constructor/', 'http://constructor/'],
  [{ stripParam: ['utm_*', 's.d'] }, 'http://a.test/?utm_x=1&sid=utm_&s.d', 'http://a.test/?sid=utm_'],
  [{ stripParam: ['a'] }, 'http://a.test/?a=1', 'http://a.test/'],
])('with %j the key of %s is %s', (rules, url, expected) => expect(key(url, rules)).toBe(expected))

test('a key is its own key', () => {
  const piece = fc.constantFrom(...'/.%+?&=aF24é ', '%2e', '%2F', '%41', '%34', '%25', '%20', 'index.html', 'www.')
  const rules = fc.constantFrom({}, { fold: ['index'], stripParam: ['a*'] })
  const property = fc.property(fc.string({ unit: piece }), rules, (rest, given) => {
    const once = key(`http://a.test/${rest}`, given)
    expect(key(once, given)).toBe(once)
  })
  fc.assert(property, { seed: 4, numRuns: 3000 })
})

test('two URLs have one key exactly if the listed rules make them one', () => {
  // Each row holds the spellings of one thing.
  const common = [
    ['a', '%61'],
    ['A', '%41'],
    ['~', '%7e', '%7E'],
    ['%2F', '%2f'],
    ['%252F'],
    ['/'],
    ['%2B'],
    ['='],
    ['%3D'],
  ]
  const part = (things) => fc.array(fc.constantFrom(...things), { maxLength: 2 })
  const meaning = fc.tuple(part([...common, ['+'], ['%20']]), part([...common, ['+', '%20'], ['&']]))
  const spell = (parts, pick) => `http://a.test/${parts.map((things) => things.map(pick).join('')).join('?')}`
  const property = fc.property(meaning, meaning, fc.nat(), (a, b, choice) => {
    const keyOfA = key(spell(a, (spellings) => spellings[0]))
    const varied = (spellings) => spellings[choice % spellings.length]
    expect(key(spell(a, varied))).toBe(keyOfA)
    expect(key(spell(b, varied)) === keyOfA).toBe(JSON.stringify(a) === JSON.stringify(b))
  })
  fc.assert(property, { seed: 5, numRuns: 5000 })
})
