#!/usr/bin/env node
import { CrawlError, UsageError } from '../../lib/errors.js'
import { printable } from '../../lib/terminal.js'
import { crawlCommand } from './crawl.js'
import { ClosedPipe } from './stdout.js'

async function main(args: string[]): Promise<number> {
  const [first, ...rest] = args
  if (first === 'report') await (await import('./report.js')).report(rest)
  else if (first === 'status') await (await import('./status.js')).status(rest)
  else return crawlCommand(args)
  return 0
}

function exitCodeOf(error: unknown): number {
  if (error instanceof ClosedPipe) return 0
  if (!(error instanceof UsageError || error instanceof CrawlError)) throw error
  process.stderr.write(`millrace: ${printable(error.message)}\n`)
  return error instanceof UsageError ? 2 : 1
}

// A reader that has gone is no reason for a stack trace. The crawl has a listener of its own on stdout.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})
process.exitCode = await main(process.argv.slice(2)).catch(exitCodeOf)
