import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { charsetOf, decode } from '../../../lib/formats/charset.js'
import { publicData } from '../../support/needs.js'

const html5lib = publicData('html5lib')
const latin1 = (text: string) => Buffer.from(text, 'latin1')
const LATE = `<p>${'x'.repeat(2000)}`

test.each([
  ['a BOM beats the header', '\xFF\xFEa\0', 'text/html', 'gbk', 'utf-16le'],
  ['the header beats meta', '<meta charset=gbk>', 'text/html', ' Latin1', 'windows-1252'],
  ['an unknown label is passed over', '<meta charset=gb2312>', 'text/html', 'uft-8', 'gbk'],
  ['a late meta counts', `${LATE}<meta charset=koi8-r>`, 'text/html', undefined, 'koi8-r'],
  ['not in a script', `${LATE}<script>"<meta charset=koi8-r>"</script>`, 'text/html', undefined, 'utf-8'],
  ['meta is only for HTML', '<meta charset=gbk>', 'text/plain', undefined, 'utf-8'],
  ['x-user-defined in meta', '<meta charset=x-user-defined>', 'text/html', undefined, 'windows-1252'],
  ['an XML declaration', "<?xml version='1.0' encoding='EUC-JP'?>", 'image/svg+xml', undefined, 'euc-jp'],
  ['one in HTML', '<?xml version="1.0" encoding="EUC-JP"?>', 'text/html', undefined, 'euc-jp'],
  ['one that cannot be true', '<?xml version="1.0" encoding="UTF-16"?>', 'text/xml', undefined, 'utf-8'],
  ['UTF-16 XML without a BOM', '\0<\0?\0x', 'application/xml', undefined, 'utf-16be'],
  ['@charset', '@charset "iso-8859-2";', 'text/css', undefined, 'iso-8859-2'],
  ['nothing', '', 'text/html', undefined, 'utf-8'],
  ['valid UTF-8', 'caf\xC3\xA9', 'text/plain', undefined, 'utf-8'],
  ['UTF-8 cut after a lead byte', '\xC3\xA9\xC3', 'text/plain', undefined, 'utf-8'],
  ['UTF-8 cut later', 'a\xF0\x9F\x98', 'text/plain', undefined, 'utf-8'],
  ['invalid UTF-8', 'caf\xE9s', 'text/plain', undefined, 'windows-1252'],
  ['one accent, at the end', 'caf\xE9', 'text/plain', undefined, 'windows-1252'],
])('%s', (_, body, type, label, charset) => expect(charsetOf(latin1(body), type, label)).toBe(charset))

test.each([
  ['\xEF\xBB\xBFa\xFF', 'utf-8', 'a\ufffd'],
  ['\x80\x92', 'windows-1252', '€’'],
  ['\xD6\xD0', 'gbk', '中'],
  ['\xFE\xFF\0a', 'utf-16be', 'a'],
  ['abc', 'replacement', '\ufffd'],
])('decodes %j as %s', (body, charset, text) => expect(decode(new Uint8Array(latin1(body)), charset)).toBe(text))

test.skipIf(!html5lib)("html5lib's encoding cases", () => {
  const folder = join(html5lib, 'encoding')
  const cases = readdirSync(folder).flatMap((name) => [
    ...readFileSync(join(folder, name), 'latin1').matchAll(/#data\n(.*?)\n#encoding\n(\S+)/gs),
  ])
  expect(cases).toHaveLength(82)
  for (const [, page, charset] of cases) {
    // The cases fall back on windows-1252, as millrace does only for a page that is not valid UTF-8.
    expect.soft(charsetOf(latin1(`${page}\xFF`), 'text/html'), page.slice(0, 200)).toBe(charset.toLowerCase())
  }
})
