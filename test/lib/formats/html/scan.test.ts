import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { publicData } from '../../../support/needs.js'
import { byParse5, byScanner } from './oracle.js'

const html5lib = publicData('html5lib')

function agrees(html: string) {
  expect(byScanner(html), JSON.stringify(html)).toEqual(byParse5(html))
}

/** Each `@` becomes a number of its own, so that no lost link can hide behind another. */
function numbered(html: string) {
  let count = 0
  return html.replaceAll('@', () => `u${count++}`)
}

const soupOf = (pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }).map((chosen) => numbered(chosen.join('')))

const check = (pages: fc.Arbitrary<string>) => fc.assert(fc.property(pages, agrees), { seed: 7, numRuns: 3000 })

const REFERENCES = ['<a href=@>', '<area HREF="@">', "<img src='@'>"]
const TEXT_ELEMENTS = ['script', 'style', 'title', 'textarea', 'xmp', 'iframe', 'noframes', 'noembed', 'noscript']

describe('agrees with parse5', () => {
  test('on broken tags', () => {
    const parts = ['<a', '<a ', '<IMG ', '</a ', '<p ', 'href', 'href=', ' href=', 'src=', 'hrefs', '@', '@']
    const references = ['&amp;', '&amp', '&copy', '&#47;', '&#x80', '&notit;']
    check(soupOf([...parts, ...references, ...`<>>>"'=/ \t\n\r\f\0#é`]))
  })

  test('on comments and declarations', () => {
    const marks = ['<!--', '-->', '--!>', '<!', '<?', '</', '<!DOCTYPE "', '<![CDATA[', ']]>', '-', '!', '>', '<']
    check(soupOf([...REFERENCES, ...marks]))
  })

  test('on script escapes', () => {
    const tags = ['<script>', '<script src=@>', '<SCRIPT/', '</script>', '</ScRipt ', '</script', '<scripts>']
    check(soupOf([...REFERENCES, ...tags, '<!--', '<!-', '-->', '-', '>', '<']))
  })

  test('on raw text and templates', () => {
    const tags = [...TEXT_ELEMENTS, 'template'].flatMap((name) => [`<${name}>`, `</${name}>`, `</${name} a=">`])
    check(soupOf([...REFERENCES, ...REFERENCES, ...tags, '<title/>', '<plaintext>', '<!--', '-->', '&lt', '\r\n', '"']))
  })

  test('on SVG and MathML', () => {
    const wrap = (tags: string[], content: fc.Arbitrary<string>) =>
      fc
        .tuple(fc.constantFrom(...tags), fc.array(content, { maxLength: 4 }))
        .map(([tag, children]) => `<${tag}>${children.join('')}</${tag.split(' ')[0]}>`)
    // Each of these gives other links in HTML than in foreign content.
    const probe = fc.constantFrom(
      '<style><a href=@></a></style>',
      '<title>@</title>',
      '<![CDATA[><a href=@></a>]]>',
      '<image href=@ src=@ />',
    )
    const { html } = fc.letrec<Record<'html' | 'svg' | 'math', string>>((tie) => {
      const either = (...nodes: fc.Arbitrary<string>[]) => fc.oneof({ maxDepth: 4 }, probe, ...nodes)
      return {
        html: either(wrap(['svg'], tie('svg')), wrap(['math'], tie('math')), wrap(['div', 'span'], tie('html'))),
        svg: either(
          fc.constantFrom('<title/>', '<script/>', '<svg/>', '<font/>'),
          wrap(['g', 'svg', 'math', 'mi', 'script'], tie('svg')),
          wrap(['foreignObject', 'desc', 'title'], tie('html')),
        ),
        math: either(
          wrap(['mrow', 'desc', 'annotation-xml'], tie('math')),
          wrap(['annotation-xml'], wrap(['svg'], tie('svg'))),
          wrap(['mi', 'mtext', 'annotation-xml encoding=Text/HTML'], tie('html')),
        ),
      }
    })
    check(html.map(numbered))
  })

  test.each([
    '<svg><g><p>',
    '<svg><font color=red>',
    '<svg><font>',
    '<svg><g></p>',
    '<svg></br>',
    '<svg></path>',
    '<svg/>',
    '<svg a=b/>',
    '<div><svg><g></div>',
    '<a><svg></a>',
    '<svg><svg></svg>',
    '<svg><desc><svg><b></b></desc>',
    '<svg><a><foreignObject><a></a>',
    '<svg><foreignObject><br><img></foreignObject>',
    '<math><mi><mglyph>',
    '<template><svg></template>',
    '<template><svg><template></template></svg>',
  ])('after %s', (start) => agrees(`${start}<style><a href=1></a></style><image href=2 src=3 /><title>4</title>`))

  test.skipIf(!html5lib)("on the inputs of html5lib's tokenizer tests", () => {
    const folder = join(html5lib, 'tokenizer')
    const inputs = readdirSync(folder)
      .filter((name) => name.endsWith('.test'))
      .flatMap((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')).tests ?? [])
      .map(({ input, doubleEscaped }) => (doubleEscaped ? JSON.parse(`"${input}"`) : input))
      .map((input) => Buffer.from(input).toString())
    expect(inputs.length).toBeGreaterThan(6000)
    for (const input of inputs) {
      agrees(`${input}<a href=1>"'><a href=2>--><a href=3>`)
      agrees(`<a href="${input}"><title>${input}</title><script>${input}</script><a href=4>`)
    }
  })
})
