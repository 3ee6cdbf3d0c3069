import { isSameSite, isUnder } from '../../lib/url/host.js'
import { hasExtension, looksGenerated, type ScopeTest, scopeTest } from '../../lib/url/scope.js'
import { trapIn } from '../../lib/url/traps.js'
import type { Job, Stage } from '../items.js'
import type { Settings } from '../options.js'
import type { Run } from '../run.js'

const MAX_SITEMAP_NESTING = 5

/**
 * Drops the jobs that lie outside the crawl, and counts them by the rule that turned them away. Seeds always
 * pass. A URL that looks like a trap goes on with an error, and so gets a record.
 *
 * @example
 * const run = await openRun({ scope: 'path', depth: 3, exclude: [/\/archive\//] })
 */
export function scope(run: Run): Stage<Job, Job> {
  const { options, leads, tally } = run

  return async function* (jobs) {
    const inScope = await scopeTest(options.scope)
    for await (const job of jobs) {
      const url = URL.parse(job.url)
      const isSeed = job.kind === 'seed' && job.initialUrl === undefined
      const left = url && !isSeed ? boundaryCrossed(job, url, options, inScope) : undefined
      const external = left !== undefined && left !== 'scheme' && options.external
      const rule = left && !external ? left : url && !isSeed && filterFailed(job, url, options, external)
      if (rule) {
        tally.turnAway(rule, job)
        if (rule === 'scope') leads.markOutside(job)
        continue
      }
      const trap = url && !job.error && trapIn(url)
      const passed = external ? { ...job, external } : job
      tally.stages.scope++
      yield trap ? { ...passed, error: { code: 'trap', message: trap } } : passed
    }
  }
}

/** The rule by which a job leaves the site, if it does. Such a link may still be checked, with `external`. */
function boundaryCrossed(job: Job, url: URL, { domains }: Settings, inScope: ScopeTest): string | undefined {
  if (job.error?.code === 'unsupported-scheme') return job.kind === 'seed' ? undefined : 'scheme'
  if (job.kind === 'asset' || (job.kind === 'sitemap' && isVouchedFor(job, url))) return undefined
  if (job.seed !== undefined && !inScope(url, new URL(job.seed))) return 'scope'
  return domains && !domains.some((suffix) => isUnder(url.hostname, suffix)) ? 'domains' : undefined
}

/** robots.txt may name a sitemap anywhere, and an index may name those of its own site. */
function isVouchedFor({ nesting, referrer = '' }: Job, url: URL): boolean {
  return nesting === undefined || isSameSite(url, new URL(referrer))
}

/** The rule that turns a job away wherever it lies, if one does. */
function filterFailed(job: Job, url: URL, options: Settings, external: boolean): string | undefined {
  const { depth, include, exclude, skipExt, cgiLevel } = options
  const matches = (test: RegExp | ((job: Job) => boolean)): boolean =>
    test instanceof RegExp ? test.test(job.url) : test(job)

  if (exclude?.some(matches)) return 'exclude'
  if (job.kind === 'sitemap') return (job.nesting ?? 0) > MAX_SITEMAP_NESTING ? 'sitemap-nesting' : undefined
  if (job.kind === 'seed') return undefined
  if (skipExt && hasExtension(url, skipExt)) return 'skip-ext'
  if (looksGenerated(url, cgiLevel)) return 'cgi-level'
  if (job.kind === 'asset') return undefined
  if (job.depth > (job.maxDepth ?? depth ?? Infinity)) return 'depth'
  return include && !external && !include.some(matches) ? 'include' : undefined
}
