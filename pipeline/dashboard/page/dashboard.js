// Shows each event of the server's feed. An event has all the figures, so the page keeps no state of its own.
import { rateChart, ratesOf } from './charts.js'
import { formatBytes, formatClock, formatCount, formatDuration, formatRate } from './format.js'
import { bars, failureTable, hostTable, rankedBars } from './panels.js'

const STATE_TONES = { running: 'good', stopping: 'warn', done: 'info', disconnected: 'bad' }
const OUTCOME_TONES = { ok: 'good', redirect: 'info', 'http-error': 'warn', failed: 'bad', skipped: 'plain' }

const byId = (id) => document.getElementById(id)
const drawPages = rateChart(byId('page-chart'), 'accent', formatRate)
const drawBytes = rateChart(byId('byte-chart'), 'info', formatBytes)

/** Leaves alone what has not changed, and what the reader has selected in order to copy it. */
function fill(id, content, isFinal) {
  const panel = byId(id)
  const selection = getSelection()
  if (!isFinal && !selection.isCollapsed && panel.contains(selection.anchorNode)) return
  const node = typeof content === 'string' ? document.createTextNode(content) : content
  if (!node.isEqualNode(panel.firstChild)) panel.replaceChildren(node)
}

function showState(state) {
  fill('state', state, true)
  byId('state').className = `badge ${STATE_TONES[state]}`
}

function show({ stats, history }) {
  const isDone = stats.state === 'done'
  const { times, pageRates, byteRates } = ratesOf(history, stats.startedAt)
  const meanRate = (stats.pages * 1000) / Math.max(1, stats.elapsedMs)
  const panels = {
    elapsed: `${formatDuration(stats.elapsedMs)} since ${formatClock(stats.startedAt)}`,
    pages: formatCount(stats.pages),
    rate: formatRate(isDone ? meanRate : (pageRates.at(-1) ?? meanRate)),
    bytes: formatBytes(stats.bytes),
    queued: formatCount(stats.queued),
    'in-flight': formatCount(stats.inFlight),
    'failure-count': formatCount(stats.outcomes['http-error'] + stats.outcomes.failed),
    outcomes: bars(stats.outcomes, (outcome) => OUTCOME_TONES[outcome]),
    errors: rankedBars(stats.errors, 'bad'),
    'turned-away': rankedBars(stats.turnedAway, 'plain'),
    hosts: hostTable(stats.hosts),
    failures: failureTable(stats.failures),
    stages: bars(stats.stages),
    types: rankedBars(stats.types),
    counters: bars(stats.counters),
  }
  for (const [id, content] of Object.entries(panels)) fill(id, content, isDone)
  byId('counters').parentElement.hidden = Object.keys(stats.counters).length === 0
  showState(stats.state)
  drawPages(times, pageRates)
  drawBytes(times, byteRates)
  document.title = `${panels.pages} pages, ${stats.state} · millrace`
}

const feed = new EventSource('events')
feed.addEventListener('error', () => showState('disconnected'))
feed.addEventListener('message', ({ data }) => {
  const event = JSON.parse(data)
  if (event.stats.state === 'done') feed.close()
  show(event)
})
