import { execFile } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { COMMAND, parseLines, ROOT, startNode } from './support/command.js'
import { anchors, serve } from './support/site.js'

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
]
const read = (page) => readFileSync(join(ROOT, page), 'utf8')
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, code]) => code)
const exampleSite = () => serve({ '/': `<title>Example</title>${anchors('/gone')}` })

/** The examples that are whole programs, and name no other site. */
const PROGRAMS = PAGES.flatMap((page) =>
  blocksOf(page, 'js')
    .filter((code) => code.includes("from 'millrace'"))
    .map((code, index) => [page, index + 1, code]),
)

test.each(PROGRAMS)('%s: program %i runs', async (_page, _index, code) => {
  const site = await exampleSite()
  const program = code.replaceAll('https://example.com/', site.url())
  expect(program).not.toMatch(/https?:\/\/(?!127\.0\.0\.1)/)
  const { code: exitCode, stderr } = await startNode(['--input-type=module', '-e', program]).ended
  expect([exitCode, stderr]).toEqual([0, ''])
  expect(site.paths()).not.toEqual([])
})

test("the README's shell pipe asks again for the broken link", async () => {
  const site = await exampleSite()
  const line = blocksOf('README.md', 'sh').find((code) => code.startsWith('millrace'))
  const script = `millrace() { "$0" "${COMMAND}" "$@"; }; ${line.replace('https://example.com/', site.url())}`
  const { stdout } = await promisify(execFile)('sh', ['-c', script, process.execPath], {
    env: { PATH: process.env.PATH },
  })
  expect(parseLines(stdout)).toMatchObject([{ url: site.url('/gone'), status: 404, depth: 0 }])
})

test('the page of options is what the table gives', async () => {
  expect(read('docs/options.md')).toBe((await startNode(['scripts/options-page.js']).ended).stdout)
})

test.each(PAGES)('%s is listed in the README, and its links lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\(([\w./-]+\.(?:md|png))(?:#.*?)?\)/g)].map(([, target]) => target)
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([])
  if (page !== 'README.md') expect(read('README.md')).toContain(`(${page})`)
})
