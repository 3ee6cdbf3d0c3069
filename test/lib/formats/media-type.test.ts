import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isTextual, isVague, matchesType, parseContentType, sniffType } from '../../../lib/formats/media-type.js'

test.each([
  [undefined, {}],
  ['html', {}],
  ['*/*', {}],
  ['Text/HTML; Charset=UTF-8', { type: 'text/html', charset: 'utf-8' }],
  [' text/html ;x="a,b;charset=no"; charset="gbk"', { type: 'text/html', charset: 'gbk' }],
  ['text/html;charset=gbk;charset=big5', { type: 'text/html', charset: 'gbk' }],
  ['text/html;charset=gbk, text/html', { type: 'text/html', charset: 'gbk' }],
  ['text/plain;charset=gbk, text/html', { type: 'text/html' }],
  ['text/html, */*, nonsense, ', { type: 'text/html' }],
  ['text/html charset=utf-8', {}],
])('Content-Type %j', (header, expected) => {
  expect(parseContentType(header)).toEqual(expected)
})

test.each([
  ['\uFEFF\n<!DOCTYPE html>', 'text/html'],
  ['<!-- x --><A href=x>', 'text/html'],
  [Buffer.from('\uFEFF<html>', 'utf16le'), 'text/html'],
  [Buffer.from('\uFEFF<urlset>', 'utf16le').swap16(), 'application/xml'],
  ['<?xml version="1.0"?><!DOCTYPE html [<!ENTITY a "b">]><html xmlns="x">', 'application/xhtml+xml'],
  ['\n<?xml version="1.0"?><thing/>', 'application/xml'],
  ['<!-- generated --><s:urlset>', 'application/xml'],
  ['<svg xmlns="x">', 'image/svg+xml'],
  [gzipSync('x'), 'application/gzip'],
  ['%PDF-1.7', 'application/pdf'],
  ['GIF89a', 'image/gif'],
  ['RIFF1234WEBP', 'image/webp'],
  [Buffer.from('89504e470d0a1a0a', 'hex'), 'image/png'],
  ['BMW <a> and café', 'text/plain'],
  ['', 'text/plain'],
  ['a\0b', 'application/octet-stream'],
])('sniffs %j', (start, type) => {
  expect(sniffType(Buffer.from(start), 'application/octet-stream')).toBe(type)
})

test('a type that says something is not sniffed', () => {
  expect(sniffType(Buffer.from('<html>'), 'text/plain')).toBe('text/plain')
  expect([undefined, 'application/unknown', 'text/plain'].map(isVague)).toEqual([true, true, false])
})

test('patterns', () => {
  expect(matchesType('image/png', ['text/html', 'image/*'])).toBe(true)
  expect(matchesType('image/png', ['*/*'])).toBe(true)
  expect(matchesType('imagery/png', ['image/*', 'imagery/p'])).toBe(false)
  expect(['text/csv', 'application/ld+json', 'image/svg+xml', 'image/png'].map(isTextual)).toEqual([
    true,
    true,
    true,
    false,
  ])
})

test('any header and any bytes give an answer', () => {
  const answers = fc.property(fc.string(), fc.uint8Array(), (header, bytes) => {
    expect(parseContentType(header).type ?? 'a/b').toContain('/')
    expect(sniffType(bytes)).toContain('/')
  })
  fc.assert(answers, { seed: 1 })
})
