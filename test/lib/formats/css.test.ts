import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cssReferences } from '../../../lib/formats/css.js'

test.each([
  [`a{b:url(a) URL( "b" ),url(\n'c') url( d\t)}`, ['a', 'b', 'c', 'd']],
  [`@import"a";@IMPORT /* x */ 'b' supports(content: "no");@import url(c);p{content:"no"}`, ['a', 'b', 'c']],
  ['/* url(no) */ p{content:"url(no) \\" url(no)"} /* url(no)', []],
  ['p{a:url(a/*b*/c)}', ['a/*b*/c']],
  ['p{a:myurl(no) -url(no) #url(no) 1url(no) url (no)}', []],
  ['p{a:\\75 r\\l(a\\)\\20 b) url("c\\\nd\\0 \\1F600")}', ['a) b', 'cd\ufffd😀']],
  ['p{a:url(n o) url(n"o) url(n(o) url(n o\\)url(no) url(a)}', ['a']],
  ['p{a:url("no\n); b:url(a)}', ['a']],
  ['p{a:image-set("a" 1x type("no"), url(b) 2x, "c") "no" -webkit-image-set("d")}', ['a', 'b', 'c', 'd']],
  ['@font-face{src:local("no"),url(a?#iefix) format("no")}', ['a?#iefix']],
  ['@namespace svg url(no); p{a:url() url("") url(#no) url(a)}', ['a']],
  ['p{a:url(a', ['a']],
  ['@import "a\\', ['a']],
])('%j', (css, urls) => expect(cssReferences(css).map(({ url }) => url)).toEqual(urls))

test('a span is the source text inside any quotes', () => {
  const css = '@import "a\\62"; p { b: url( c ) }'
  expect(cssReferences(css).map(({ start, end }) => css.slice(start, end))).toEqual(['a\\62', 'c'])
})

test('any URL comes back from its escaped form', () => {
  const urls = fc.string({ unit: 'grapheme', minLength: 1 }).filter((url) => url[0] !== '#')
  const escaped = (url: string) => url.replace(/\W/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)
  const comesBack = (url: string, quote: string) => {
    expect(cssReferences(`url(${quote}${escaped(url)}${quote})`)).toMatchObject([{ url }])
  }
  fc.assert(fc.property(urls, fc.constantFrom('', '"', "'"), comesBack), { seed: 7 })
})

test('rewriting the spans changes the URLs and nothing else', () => {
  const piece = fc.constantFrom('url(', '@import', 'image-set(', '/*', '*/', ...`)"'\\ \n;a`)
  const survives = (pieces: string[]) => {
    const css = pieces.join('')
    const references = cssReferences(css)
    const rewritten = references.reduceRight(
      (text, { start, end }) => `${text.slice(0, start)}x${text.slice(end)}`,
      css,
    )
    expect(cssReferences(rewritten).map(({ url }) => url)).toEqual(references.map(() => 'x'))
  }
  fc.assert(fc.property(fc.array(piece, { maxLength: 20, size: 'max' }), survives), { seed: 7, numRuns: 2000 })
})
