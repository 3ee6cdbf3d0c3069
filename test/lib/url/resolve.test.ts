import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { LinkResolver, resolveLocation } from '../../../lib/url/resolve.js'
import { publicData } from '../../support/needs.js'

const wpt = publicData('wpt-url')
const BASE = 'http://site.test/a/b?q'

function byUrlParser(href: string, base: string) {
  const url = URL.parse(href, base)
  if (!url || !['http:', 'https:', new URL(base).protocol].includes(url.protocol)) return []
  url.username = ''
  url.password = ''
  return [url.href.split('#')[0]]
}

describe('LinkResolver', () => {
  test('gives unique web URLs in order, without fragments or credentials', () => {
    const hrefs = ['c#1', 'mailto:a@b', '//u:p@other.test', './c', 'http://[', 'file:///x', '', '?r']
    expect(new LinkResolver().resolveAll(hrefs, 'http://me:secret@site.test/a/b?q#f')).toEqual([
      'http://site.test/a/c',
      'http://other.test/',
      'http://site.test/a/b?q',
      'http://site.test/a/b?r',
    ])
  })

  test('an invalid base leaves the absolute links', () => {
    expect(new LinkResolver().resolveAll(['', 'a', '/a', BASE], 'nonsense')).toEqual([BASE])
  })

  test('remembers a query for each charset', () => {
    const resolver = new LinkResolver()
    const urls = ['utf-8', 'windows-1252', 'utf-16le'].flatMap((charset) =>
      resolver.resolveAll(['/é?é\n '], BASE, charset),
    )
    expect(urls.map((url) => url.slice('http://site.test/'.length))).toEqual([
      '%C3%A9?%C3%A9',
      '%C3%A9?%E9',
      '%C3%A9?%C3%A9',
    ])
  })

  test('answers the same after its caches overflow', () => {
    const resolver = new LinkResolver()
    const hrefs = Array.from({ length: 10_000 }, (_, i) => `${i}${'x'.repeat(1000)}`)
    const first = resolver.resolveAll(hrefs, BASE)
    expect(first).toHaveLength(hrefs.length)
    expect(resolver.resolveAll([...hrefs, ...hrefs], BASE)).toEqual(first)
  })

  test('refuses links that would fill the memory', () => {
    const hrefs = Array.from({ length: 40_000 }, () => '?a')
    expect(() => new LinkResolver().resolveAll(hrefs, `http://site.test/${'x'.repeat(4000)}`)).toThrow('over 128 MB')
  })

  test('agrees with the URL parser, whatever it has seen before', () => {
    const resolver = new LinkResolver()
    const piece = fc.constantFrom(
      '../',
      './',
      '..',
      '%2E',
      'http:',
      'https://',
      'file:',
      'C|',
      ...`aab//.?#\\ \t:@'%^~é`,
    )
    const href = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''))
    const sites = ['http://a.test', 'https://u:p@a.test:8', 'file://', 'file:///C:']
    const paths = ['/', '/x', '/x/y', '/x/z?q/r', '/x//y/', '/x/y/z#f/g']
    const bases = sites.flatMap((site) => paths.map((path) => site + path))
    const agrees = (text: string) => {
      expect(bases.map((base) => resolver.resolveAll([text], base))).toEqual(
        bases.map((base) => byUrlParser(text, base)),
      )
    }
    fc.assert(fc.property(href, agrees), { seed: 7, numRuns: 3000 })
  })

  test.skipIf(!wpt)('agrees with the URL parser on the inputs of web-platform-tests', () => {
    const resolver = new LinkResolver()
    const all = JSON.parse(readFileSync(join(wpt, 'urltestdata.json'), 'utf8'))
    const cases = all.filter((item: unknown) => typeof item === 'object')
    expect(cases.length).toBeGreaterThan(800)
    for (const { input, base } of cases) {
      const against = /^(?:https?|file):/.test(base) ? base : BASE
      expect.soft(resolver.resolveAll([input], against), `${input} on ${against}`).toEqual(byUrlParser(input, against))
    }
  })
})

test.each([
  ['/caf\xC3\xA9?\xE9#f', 'http://site.test/caf%C3%A9?%E9'],
  ['https://u:p@b\xC3\xBCcher.test', 'https://xn--bcher-kva.test/'],
  ['mailto:a@b', 'mailto:a@b'],
  ['http://[', undefined],
])('Location: %s', (value, url) => expect(resolveLocation(value, BASE)).toBe(url))
