// Rates over time, drawn by uPlot.
import { formatClock } from './format.js'

const HEIGHT = 170
/** The last sample may follow the one before it so closely that the rate between them means nothing. */
const MIN_SPAN_MS = 500

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim()

/** Turns samples of totals into the columns of times, pages a second and bytes a second. */
export function ratesOf(history, startedAt) {
  const [times, pageRates, byteRates] = [[], [], []]
  history.slice(1).forEach(([ms, pages, bytes], index) => {
    const isTooClose = index > 0 && ms - history[index][0] < MIN_SPAN_MS
    const [earlierMs, earlierPages, earlierBytes] = history[isTooClose ? index - 1 : index]
    const seconds = Math.max(1, ms - earlierMs) / 1000
    times.push((Date.parse(startedAt) + ms) / 1000)
    pageRates.push((pages - earlierPages) / seconds)
    byteRates.push((bytes - earlierBytes) / seconds)
  })
  return { times, pageRates, byteRates }
}

/** Draws a chart that follows the width of `element` and the colour scheme. Gives the function that sets its data. */
export function rateChart(element, tone, format) {
  const axis = {
    font: `12px ${getComputedStyle(element).fontFamily}`,
    stroke: () => colour('muted'),
    ticks: { show: false },
    grid: { stroke: () => colour('line'), width: 1 },
  }
  const clock = (seconds) => formatClock(seconds * 1000)
  const options = {
    width: element.clientWidth,
    height: HEIGHT,
    padding: [8, 26, 0, 0],
    cursor: { y: false, drag: { x: false }, sync: { key: 'rates' } },
    scales: {
      x: { range: (_, first, last) => (first === null ? [null, null] : [first, Math.max(last, first + 10)]) },
      y: { range: (_, __, highest) => [0, Math.max(1, highest * 1.1)] },
    },
    axes: [
      { ...axis, size: 26, space: 90, grid: { show: false }, values: (_, ticks) => ticks.map(clock) },
      { ...axis, size: 56, values: (_, ticks) => ticks.map(format) },
    ],
    series: [
      { value: (_, seconds) => (seconds === null ? '' : clock(seconds)) },
      {
        value: (_, rate) => (rate === null ? '' : format(rate)),
        stroke: () => colour(tone),
        fill: () => `${colour(tone)}24`,
        width: 2,
        points: { show: (plot) => plot.data[0].length === 1 },
      },
    ],
  }
  const plot = new window.uPlot(options, [[], []], element)
  new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT })).observe(element)
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => plot.redraw(false))
  return (times, rates) => plot.setData([times, rates])
}
