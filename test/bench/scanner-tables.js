// The scanner's figures, against their targets.
import { atLeast, atMost, count, printTable, printTargets } from './report.js'
import { benchScanner as measureScanner } from './scanner.js'

/** Below this, a time is mostly noise, and says nothing about growth. */
const NOISE_MS = 5

export async function benchScanner() {
  const { manuals, oddPages } = await measureScanner()
  printTable(
    ['Manual', 'Pages', 'MB', 'Scanner, MB/s', 'With charset and URLs, MB/s', 'htmlparser2, MB/s'],
    manuals.map(({ name, pages, megabytes, scannerMBps, outlineMBps, htmlparser2MBps }) => [
      name,
      ...[pages, megabytes, scannerMBps, outlineMBps, htmlparser2MBps].map(count),
    ]),
  )
  printTable(
    ['A page full of', '1 MB', '4 MB'],
    oddPages.map(({ name, msFor1MB, msFor4MB }) => [`\`${name}\``, `${msFor1MB} ms`, `${msFor4MB} ms`]),
  )
  const growths = oddPages.map(({ msFor1MB, msFor4MB }) => msFor4MB / Math.max(msFor1MB, NOISE_MS))
  printTargets(
    ...manuals.map(({ name, ratio }) => atLeast(`Times as fast as htmlparser2 on ${name}`, ratio, 3)),
    atMost('Worst time at 4 MB against 1 MB (linear is 4, quadratic 16)', Math.max(...growths), 8),
  )
}
