import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { NameTable } from '../../../lib/archive/mirror/name-table.js'
import { wantedPath } from '../../../lib/archive/mirror/wanted-path.js'
import { tempFolder } from '../../support/command.js'
import { bodyOf, filesIn, notesIn } from './support.js'

const HTML = 'text/html'
const absolute = (url) => (url.startsWith('/') ? new URL(`http://h${url}`) : new URL(url)).href

/** Saves each URL with itself as its content, as a crawl that knows nothing of earlier ones. */
async function crawl(root, urls, contentOf = (url) => url) {
  const table = new NameTable(root, notesIn())
  const paths = {}
  for (const url of urls) {
    const contentType = url.endsWith('x') ? 'text/plain' : HTML
    paths[url] = await table.place({ url: absolute(url), key: url, contentType, body: bodyOf(contentOf(url)) })
    writeFileSync(join(root, paths[url]), contentOf(url))
  }
  return paths
}

test.each([
  ['/', HTML, 'h/index.html'],
  ['/blog', HTML, 'h/blog.html'],
  ['/blog/', HTML, 'h/blog/index.html'],
  ['/Docs/Intro.HTM', HTML, 'h/Docs/Intro.HTM'],
  ['/a.html/b', HTML, 'h/a.html~/b.html'],
  ['/view.php?id=3&p=2', HTML, 'h/view.php@id=3&p=2.html'],
  ['/?q=A%20b', HTML, 'h/index@q=A_b~TAG.html'],
  ['/site.css?v=3', 'text/css', 'h/site@v=3.css'],
  ['/style.php', 'text/css', 'h/style.php.css'],
  ['/api/users', 'application/json', 'h/api/users.json'],
  ['/photo.jpeg', 'image/jpeg', 'h/photo.jpeg'],
  ['/LICENSE', 'text/plain', 'h/LICENSE'],
  ['/.htaccess', undefined, 'h/.htaccess'],
  ['/caf%C3%A9 100%25.txt', undefined, 'h/café 100%.txt'],
  ['/caf%e9', undefined, 'h/caf%E9'],
  ['/..%2F..%5Cetc/a:b*%00', undefined, 'h/..%2F..%5Cetc/a%3Ab%2A%00'],
  ['/a//end./nul.txt', undefined, 'h/a/~/end%2E/%6Eul.txt'],
  ['/COM1', HTML, 'h/%43OM1.html'],
  [`/${'é'.repeat(200)}.png`, undefined, `h/${'é'.repeat(121)}~TAG.png`],
  [`/${'a/'.repeat(99)}b`, undefined, `h/${'a/'.repeat(31)}~TAG/b`],
  ['https://h:8443/a', undefined, 'h_8443/a'],
  ['http://[::1]/a', undefined, '[%3A%3A1]/a'],
  ['http://../a', undefined, '.%2E/a'],
  ['file:///srv/a', undefined, 'file/srv/a'],
])('the path that a URL wants (%#)', (url, contentType, expected) => {
  const { folders, file } = wantedPath({ url: absolute(url), contentType })
  expect([...folders, file].join('/').replace(/~[\da-f]{8}/, '~TAG')).toBe(expected)
})

test('a POST leaves the plain name to GET', () => {
  const files = [undefined, 'POST a', 'POST b'].map((variant) => wantedPath({ url: 'http://h/f', variant }).file)
  expect(files[0]).toBe('f')
  expect(new Set(files).size).toBe(3)
})

describe('names that clash', () => {
  const pieces = ['a', 'A', 'x', '/', '/', '.html', 'index', '?', '@', '%2F', '%252F', '%C3%A9', 'e%CC%81', '.', 'con']
  const url = fc
    .array(fc.constantFrom(...pieces, '%20', ':', '%FF', '~', 'é'.repeat(130)), { maxLength: 5 })
    .map((parts) => absolute(`/${parts.join('')}`))
  const fold = (path) => path.normalize().toLowerCase()

  test('every URL has a legal file of its own, and the same one in a second crawl in another order', async () => {
    const property = fc.asyncProperty(fc.uniqueArray(url, { minLength: 25, maxLength: 40 }), async (urls) => {
      const root = tempFolder()
      const paths = await crawl(root, urls)
      expect(await crawl(root, urls.toReversed())).toEqual(paths)
      expect(filesIn(root)).toEqual(Object.fromEntries(urls.map((one) => [paths[one], one])))
      const entries = readdirSync(root, { recursive: true })
      expect(new Set(entries.map(fold)).size).toBe(entries.length)
      for (const name of entries.flatMap((entry) => entry.split('/'))) {
        expect(name).not.toMatch(/[<>:"\\|?*]|[. ]$|^con(\.|$)/i)
        expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255)
      }
    })
    await fc.assert(property, { seed: 7, numRuns: 40 })
  })

  test('the usual shapes do not depend on their order', async () => {
    const urls = ['/blog', '/blog/', '/blog/post', '/a.html', '/a.html/b', '/s?q=a', '/s?q=A', '/s']
    expect(await crawl(tempFolder(), urls)).toEqual(await crawl(tempFolder(), urls.toReversed()))
  })

  test('URLs share a name only if they have the same bytes', async () => {
    const urls = ['/blog/', '/blog/index.html', 'https://h/blog/']
    expect(new Set(Object.values(await crawl(tempFolder(), urls))).size).toBe(3)
    const shared = await crawl(tempFolder(), urls, () => 'same')
    expect(new Set(Object.values(shared))).toEqual(new Set(['h/blog/index.html']))
  })

  test('symbolic links in the folder are neither followed nor replaced', async () => {
    const [root, outside] = [tempFolder(), tempFolder()]
    writeFileSync(join(outside, 'mine'), 'mine')
    mkdirSync(join(root, 'h'))
    symlinkSync(outside, join(root, 'other'))
    symlinkSync(outside, join(root, 'h/out'))
    symlinkSync(join(outside, 'mine'), join(root, 'h/a.html'))
    const paths = await crawl(root, ['/out/b', '/a.html', 'http://other/c'])
    expect(filesIn(outside)).toEqual({ mine: 'mine' })
    for (const path of Object.values(paths)) expect(path).toContain('~')
  })
})
