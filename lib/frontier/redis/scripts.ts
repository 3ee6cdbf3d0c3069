import { readFileSync } from 'node:fs'

/** The files of each script, in an order where each uses only those before it. */
const PARTS = {
  shard: ['context', 'seen', 'hosts', 'queue', 'leases', 'notes', 'quotas', 'workers', 'main'],
  progress: ['progress'],
  swap: ['swap'],
}

/** Each script takes one key and gives a string. */
export type ScriptName = keyof typeof PARTS

/** The scripts, as ioredis takes them. It sends the text again whenever a server has forgotten one. */
export function loadScripts(): Record<string, { lua: string; numberOfKeys: number }> {
  const read = (part: string): string => readFileSync(new URL(`lua/${part}.lua`, import.meta.url), 'utf8')
  return Object.fromEntries(
    Object.entries(PARTS).map(([name, parts]) => [name, { lua: parts.map(read).join('\n'), numberOfKeys: 1 }]),
  )
}
