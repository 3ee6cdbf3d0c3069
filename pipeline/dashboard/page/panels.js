// The tables of the page. Text from the crawl enters only as text nodes.
import { formatClock, formatCount, formatDuration } from './format.js'

const MAX_BARS = 12
const MAX_TEXT = 200
const SVG = 'http://www.w3.org/2000/svg'

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className })
  node.append(...children)
  return node
}

const clipped = (text) => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text)
const cell = (...children) => element('td', '', ...children)
const figure = (text) => element('td', 'figure', text)
const badge = (text, tone) => element('span', `badge ${tone}`, text)
const empty = (text) => element('p', 'empty', text)

function bar(share) {
  const [svg, rect] = ['svg', 'rect'].map((tag) => document.createElementNS(SVG, tag))
  const width = share > 0 ? `${Math.max(1, share * 100)}%` : 0
  for (const [name, value] of Object.entries({ width, height: '100%', rx: 3 })) rect.setAttribute(name, value)
  svg.ariaHidden = 'true'
  svg.append(rect)
  return svg
}

/** A bar for each count, in the order given. */
export function bars(counts, toneOf = () => 'accent') {
  const entries = Object.entries(counts)
  if (entries.length === 0) return empty('None')
  const highest = entries.reduce((most, [, count]) => Math.max(most, count), 1)
  const row = ([name, count]) =>
    element(
      'tr',
      toneOf(name),
      element('th', '', clipped(name)),
      cell(bar(count / highest)),
      figure(formatCount(count)),
    )
  return element('table', 'bars', ...entries.map(row))
}

/** Bars for the highest counts, and one for all the others. */
export function rankedBars(counts, tone = 'accent') {
  const entries = Object.entries(counts).sort(([, a], [, b]) => b - a)
  if (entries.length > MAX_BARS) {
    const others = entries.splice(MAX_BARS - 1)
    entries.push([`${others.length} others`, others.reduce((sum, [, count]) => sum + count, 0)])
  }
  return bars(Object.fromEntries(entries), () => tone)
}

function table(heads, rows) {
  const head = element('tr', '', ...Object.entries(heads).map(([title, className]) => element('th', className, title)))
  const body = rows.map((cells) => element('tr', '', ...cells))
  return element('table', 'rows', element('thead', '', head), element('tbody', '', ...body))
}

export function hostTable(hosts) {
  if (hosts.length === 0) return empty('No host has work')
  const row = (status) => [
    cell(clipped(status.host)),
    cell(...wait(status)),
    figure(formatCount(status.queued)),
    figure(formatCount(status.inFlight)),
  ]
  return table({ Host: '', 'Waits for': '', Queued: 'figure', 'In flight': 'figure' }, hosts.map(row))
}

function wait({ waitingFor, waitMs }) {
  if (!waitingFor) return [badge('ready', 'good')]
  const reason = badge(waitingFor, ['Retry-After', 'back-off'].includes(waitingFor) ? 'warn' : 'plain')
  return waitMs > 0 ? [reason, ' ', element('span', 'wait', formatDuration(waitMs))] : [reason]
}

export function failureTable(failures) {
  if (failures.length === 0) return empty('None')
  const row = ({ url, at, status, code, message = '' }) => [
    cell(clipped(url), element('small', '', clipped(message))),
    element('td', 'figure', badge(code ?? String(status), code || status >= 500 ? 'bad' : 'warn')),
    element('td', 'figure share', formatClock(at)),
  ]
  return table({ URL: '', Problem: 'figure', Time: 'figure' }, failures.map(row))
}
