import { directivesOf } from './directives.js'
import { compilePattern, matches, type Pattern, targetOf } from './pattern.js'

export { ROBOTS_BYTES } from './directives.js'

/** What a robots.txt asks of one crawler. */
export interface RobotsRules {
  /** Whether an absolute serialized URL may be fetched. */
  allows(url: string): boolean
  crawlDelayMs?: number
  /** As written, so they may be relative. */
  sitemaps: string[]
  /** Roughly the bytes held. */
  size: number
}

/** All the groups that name one agent, merged. */
interface Group {
  rules: { allow: boolean; path: string }[]
  crawlDelayMs?: number
}

type Rule = Pattern & { allow: boolean }

const OBJECT_BYTES = 160
const STRING_BYTES = 32

/**
 * Reads a robots.txt by RFC 9309, for the crawler whose product token is `agent`.
 *
 * @example
 * parseRobots(Buffer.from('User-agent: *\nDisallow: /a'), 'millrace').allows('https://example.com/a') // false
 */
export function parseRobots(bytes: Uint8Array, agent: string): RobotsRules {
  const { group, sitemaps } = readGroups(bytes, agent.toLowerCase())
  const rules = group.rules
    .map(({ allow, path }): Rule => ({ allow, ...compilePattern(copy(path, 'latin1')) }))
    .sort((a, b) => b.length - a.length || Number(b.allow) - Number(a.allow))
  // Allowing is the default, so rules after the last Disallow change nothing.
  rules.length = rules.findLastIndex((rule) => !rule.allow) + 1
  return {
    allows: judgeBy(rules),
    ...(group.crawlDelayMs !== undefined && { crawlDelayMs: group.crawlDelayMs }),
    sitemaps,
    size: sizeOf(rules, sitemaps),
  }
}

/** The name by which a robots.txt addresses this User-Agent: `mybot` for `Mozilla/5.0 (compatible; MyBot/1.0)`. */
export function productToken(userAgent: string): string {
  // Some write their version as in `larbin_2.6.3`.
  const text = userAgent.toLowerCase().replace(/[_-]v?(?=\d+\.)/, '/')
  const first = /[\w-]+/.exec(text)?.[0] ?? ''
  if (first !== 'mozilla') return first
  const words = text.split(/[\s;(),]+/).map((word) => /^[\w-]+(?=\/|$)/.exec(word)?.[0] ?? '')
  return (
    /compatible; *([\w-]+)/.exec(text)?.[1] ?? words.find((word) => /bot|crawl|spider|millrace/.test(word)) ?? first
  )
}

function readGroups(bytes: Uint8Array, agent: string): { group: Group; sitemaps: string[] } {
  const ours: Group = { rules: [] }
  const anyones: Group = { rules: [] }
  const sitemaps = new Set<string>()
  const open = new Set<Group>()
  let named = false
  let inRules = false
  for (const { field, value } of directivesOf(bytes)) {
    if (field === 'user-agent') {
      if (inRules) open.clear()
      inRules = false
      if (/^\*(\s|$)/.test(value)) open.add(anyones)
      else if (names(value, agent)) open.add(ours)
      named ||= open.has(ours)
    } else if (field === 'sitemap') {
      if (value) sitemaps.add(copy(value, 'utf8'))
    } else if (field === 'crawl-delay') {
      for (const group of open) slowDown(group, value)
    } else {
      inRules = true
      if (/^[/*]/.test(value)) for (const group of open) group.rules.push({ allow: field === 'allow', path: value })
    }
  }
  return { group: named ? ours : anyones, sitemaps: [...sitemaps] }
}

/** `MyBot/2.1` names mybot, and `MyBot-News` does not. */
function names(value: string, agent: string): boolean {
  return agent !== '' && value.toLowerCase().startsWith(agent) && !/[a-z_-]/i.test(value.charAt(agent.length))
}

function slowDown(group: Group, seconds: string): void {
  const delayMs = Math.round(Number.parseFloat(seconds.replace(',', '.')) * 1000)
  if (Number.isFinite(delayMs) && delayMs >= (group.crawlDelayMs ?? 0)) group.crawlDelayMs = delayMs
}

/** `rules` come in order of precedence. */
function judgeBy(rules: Rule[]): RobotsRules['allows'] {
  if (rules.length === 0) return () => true
  return (url) => {
    const target = targetOf(url)
    return target.path === '/robots.txt' || (rules.find((rule) => matches(rule, target))?.allow ?? true)
  }
}

/** A slice would keep the whole file alive. */
function copy(octets: string, encoding: 'latin1' | 'utf8'): string {
  return Buffer.from(octets, 'latin1').toString(encoding)
}

function sizeOf(rules: Rule[], sitemaps: string[]): number {
  const strings = [...sitemaps, ...rules.flatMap((rule) => [rule.prefix, ...rule.pieces])]
  return strings.reduce((sum, text) => sum + STRING_BYTES + text.length, OBJECT_BYTES * (rules.length + 1))
}
