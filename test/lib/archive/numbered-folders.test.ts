import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { NumberedFolders } from '../../../lib/archive/numbered-folders.js'
import { parseLines, tempFolder } from '../../support/command.js'
import { range } from '../../support/site.js'
import { bodyOf, filesIn } from './support.js'

async function opened(root, position?, scratch = false) {
  const folders = new NumberedFolders(root, { durable: false, scratch })
  await folders.rewind(position)
  return folders
}

async function save(folders, count) {
  for (const index of range(count)) {
    await folders.save({ url: `http://a.test/${index}`, contentType: 'text/html', body: bodyOf(`page ${index}`) })
  }
}

async function crawl(root, count, position?, scratch?) {
  const folders = await opened(root, position, scratch)
  await save(folders, count)
  folders.close()
}

const indexOf = (root, folder) => parseLines(readFileSync(join(root, folder, 'index.jsonl'), 'utf8'))
const namesIn = (root) => Object.keys(filesIn(root))

test('a folder takes 2,000 files, and a resume removes all that followed its position', async () => {
  const root = tempFolder()
  const killed = await opened(root)
  await save(killed, 1)
  const position = killed.position()
  await save(killed, 2000)
  killed.close()
  expect(indexOf(root, '00000')).toHaveLength(2000)
  expect(indexOf(root, '00001')).toMatchObject([{ file: '00002000.html', url: 'http://a.test/1999', bytes: 9 }])
  expect(readFileSync(join(root, '00001/00002000.html'), 'utf8')).toBe('page 1999')

  writeFileSync(join(root, `.millrace-${crypto.randomUUID()}.part`), 'half')
  await crawl(root, 1, position)
  expect(namesIn(root)).toEqual(['00000/00000000.html', '00000/00000001.html', '00000/index.jsonl'])
  expect(indexOf(root, '00000')).toHaveLength(2)
})

test('another crawl gets a folder of its own, which a resume leaves alone', async () => {
  const root = tempFolder()
  const killed = await opened(root)
  const position = killed.position()
  await save(killed, 2)
  killed.close()
  await crawl(root, 1)
  await crawl(root, 1, position)
  expect(namesIn(root)).toEqual([
    '00001/00002000.html',
    '00001/index.jsonl',
    '00002/00004000.html',
    '00002/index.jsonl',
  ])
})

test('starting from scratch removes only what crawls have saved', async () => {
  const root = tempFolder()
  await crawl(root, 2)
  mkdirSync(join(root, '00007'))
  for (const name of ['00000/notes.txt', '00007/00014000.jpg']) writeFileSync(join(root, name), 'mine')
  await crawl(root, 0, undefined, true)
  expect(filesIn(root)).toEqual({ '00000/notes.txt': 'mine', '00007/00014000.jpg': 'mine' })
})

test('an index that was changed is refused, and a new root begins at the first number', async () => {
  const [root, other] = [tempFolder(), tempFolder()]
  const stopped = await opened(root)
  await save(stopped, 2)
  stopped.close()
  writeFileSync(join(root, '00000/index.jsonl'), '')
  await expect(opened(root, stopped.position())).rejects.toThrow(/--save .* --scratch/)
  await crawl(other, 1, stopped.position())
  expect(namesIn(other)).toEqual(['00000/00000000.html', '00000/index.jsonl'])
})
