// Figures as Markdown.
import { availableParallelism, cpus, release, totalmem, type } from 'node:os'

export const seconds = (value) => `${value.toFixed(2)} s`
export const milliseconds = (value) => `${Math.round(value)} ms`
export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`
export const count = (value) => Math.round(value).toLocaleString('en')
export const ratio = (value) => value.toFixed(2)

function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2
}

/** The median of each figure, over results that have the same figures. */
export const medians = (results) =>
  Object.fromEntries(Object.keys(results[0]).map((name) => [name, median(results.map((result) => result[name]))]))

export function printTable(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  console.log(`\n${lines.join('\n')}`)
}

/** The columns that every measured process has, and their cells. */
export const COSTS = ['Time', 'CPU time', 'Peak memory']
export const costs = ({ wall, cpu, peak }) => [seconds(wall), seconds(cpu), megabytes(peak)]

const target = (what, measured, wanted, met) => [what, measured, wanted, met ? 'met' : '**missed**']
export const atMost = (what, value, limit, show = ratio) =>
  target(what, show(value), `at most ${show(limit)}`, value <= limit)
export const atLeast = (what, value, limit, show = ratio) =>
  target(what, show(value), `at least ${show(limit)}`, value >= limit)
export const printTargets = (...targets) => printTable(['Figure', 'Measured', 'Target', 'Result'], targets)

export function hardware() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`
  return `${availableParallelism()} cores of ${cpus()[0].model}, ${memory}, ${type()} ${release()}, Node.js ${process.version}`
}
