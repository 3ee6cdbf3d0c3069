import { hostname } from 'node:os'
import { expect, test } from 'vitest'
import { History } from '../../../pipeline/dashboard/history.js'
import { hostCheck } from '../../../pipeline/dashboard/host-check.js'
import { formatMetrics } from '../../../pipeline/dashboard/metrics.js'
import { statsWith } from './support.js'

const FOREIGN = [undefined, '', 'evil.test', 'localhost.evil.test', '127.0.0.1.evil.test:80', 'evil.test@localhost']

test('on loopback, only loopback is a known host', () => {
  const isOurs = hostCheck('127.0.0.1', '127.0.0.1')
  const ours = ['127.0.0.1:8080', 'LOCALHOST:1', 'localhost', '[::1]:8080']
  expect([...ours, ...FOREIGN, '192.0.2.7'].filter((host) => isOurs(host))).toEqual(ours)
})

test('on other interfaces, so are any address, the name of the machine and the name that was given', () => {
  const isOurs = hostCheck('crawler.test', '0.0.0.0')
  const ours = ['192.0.2.7:8080', '[2001:db8::7]', `${hostname()}:8080`, 'crawler.test:8080', 'localhost']
  expect([...ours, ...FOREIGN].filter((host) => isOurs(host))).toEqual(ours)
})

test('the history of a long crawl is bounded, evenly spaced and reaches from its start to now', () => {
  const history = new History()
  for (let second = 1; second <= 100_001; second++) history.add({ elapsedMs: second * 1000, pages: second, bytes: 0 })
  const pages = history.samples.map(([, count]) => count)
  expect(pages.length).toBeLessThanOrEqual(601)
  expect([pages[0], pages.at(-1)]).toEqual([0, 100_001])
  expect(new Set(pages.slice(1, -1).map((count, index) => count - pages[index]))).toEqual(new Set([256]))
})

test('metrics are well formed whatever the names of counters and types, and name no host', () => {
  const text = formatMetrics(statsWith({ counters: { 'a "b"\\\nc{}': 1.5, huge: Infinity }, types: { 'x"} 9\ny': 1 } }))
  const form = /^(?:# (?:HELP|TYPE) millrace_\w+ .+|millrace_\w+(?:\{\w+="(?:[^"\\]|\\["\\n])*"\})? (?:[\d.]+|\+Inf))$/
  const lines = text.trimEnd().split('\n')
  expect(lines.filter((line) => !form.test(line))).toEqual([])
  expect(lines).toContain('millrace_pages_total{outcome="ok"} 2')
  expect(lines).toContain(String.raw`millrace_counter_total{name="a \"b\"\\\nc{}"} 1.5`)
  expect(text).not.toContain('busy.test')
})
