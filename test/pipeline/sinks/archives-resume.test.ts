import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { filesIn, readWarc } from '../../lib/archive/support.js'
import { millrace, parseLines, start, tempFolder } from '../../support/command.js'
import { answer, late, pyramid, serve } from '../../support/site.js'

const PAGES = 150

test('all three archives end as those of an unbroken crawl after kill -9', async () => {
  let onRequest = () => {}
  const watched = (page) => (request, response) => {
    onRequest()
    answer(late(10, page), request, response)
  }
  const site = await serve(pyramid(PAGES, watched))
  const [whole, folder] = [tempFolder(), tempFolder()]
  await millrace([site.url(), '--mirror', whole, '--convert-links', '--per-host', '8'])

  const outputs = ['state', 'mirror', 'save', 'warc', 'output'].flatMap((name) => [`--${name}`, join(folder, name)])
  const args = [site.url(), '--convert-links', ...outputs]
  for (let requests of [1, 3, 60, 9, 45]) {
    const { child, ended } = start(args)
    onRequest = () => --requests === 0 && child.kill('SIGKILL')
    expect((await ended).code).toBeNull()
  }
  expect((await millrace(args)).code).toBe(0)

  const urls = Object.keys(site.routes).map(site.url).sort()
  const records = parseLines(readFileSync(join(folder, 'output'), 'utf8'))
  expect(records.filter(({ file }) => existsSync(file))).toHaveLength(PAGES)
  expect(filesIn(join(folder, 'mirror'))).toEqual(filesIn(whole))

  const { '00000/index.jsonl': index, ...saved } = filesIn(join(folder, 'save'))
  const entries = parseLines(index)
  const pages = pyramid(PAGES)
  expect(entries.map(({ url }) => url).sort()).toEqual(urls)
  expect(saved).toEqual(
    Object.fromEntries(entries.map(({ file, url }) => [`00000/${file}`, pages[new URL(url).pathname]])),
  )

  const archived = (await readWarc(join(folder, 'warc'))).filter(({ url }) => url !== site.url('/robots.txt'))
  const urlsOf = (wanted) => archived.flatMap(({ type, url }) => (type === wanted ? [url] : [])).sort()
  expect([urlsOf('warcinfo').length, urlsOf('response'), urlsOf('request')]).toEqual([1, urls, urls])
})
