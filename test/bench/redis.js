// What a shared crawl costs: Redis's time and memory for each URL, and one worker against a local crawl.
import { createHash } from 'node:crypto'
import { setImmediate } from 'node:timers/promises'
import { openRedisStore } from '../../dist/lib/frontier/redis/store.js'
import { MANUALS } from '../support/nginx.js'
import { startRedis } from '../support/redis-server.js'
import { millraceWith, race } from './manual.js'
import { atMost, count, printTable, printTargets, ratio } from './report.js'

const HOSTS = 1000
const BATCH = 64

/** Redis's own counts: the scripts that it has run, its CPU time in microseconds, and its memory in bytes. */
async function usageOf(redis) {
  const info = await redis.call('INFO', 'everything')
  const sum = (pattern) => [...info.matchAll(pattern)].reduce((total, [, number]) => total + Number(number), 0)
  return {
    calls: sum(/^cmdstat_eval(?:sha)?:calls=(\d+)/gm),
    cpu: sum(/^used_cpu_(?:sys|user):([\d.]+)/gm) * 1e6,
    bytes: sum(/^used_memory:(\d+)/gm),
  }
}

async function costOf(redis, work) {
  const before = await usageOf(redis)
  const result = await work()
  const after = await usageOf(redis)
  return { ...result, ...Object.fromEntries(Object.keys(after).map((name) => [name, after[name] - before[name]])) }
}

/** A link with a URL of 70 characters, as the pipeline queues it. */
function entryOf(index) {
  const host = `site-${String(index % HOSTS).padStart(4, '0')}.example.org`
  const urlOf = (number) => `https://${host}/articles/2026/some-words-of-a-${String(number).padStart(10, '0')}`
  const job = { url: urlOf(index), kind: 'link', depth: 3, referrer: urlOf(index >> 3), seed: `https://${host}/` }
  return { host, priority: 0, key: job.url, reach: 255, payload: JSON.stringify(job) }
}

/** Takes URLs through each step of their life, without any requests. */
function stepsOf({ frontier, notes, contents, checkpoint }, urls) {
  async function inBatches(step) {
    for (let first = 0; first < urls; first += BATCH) {
      await step(Array.from({ length: BATCH }, (_, offset) => entryOf(first + offset)))
    }
    await notes.get('the end')
  }
  async function add(entries) {
    for (const entry of entries) frontier.add(entry)
    await notes.get('a round trip')
  }
  async function finish() {
    for (const lease of await frontier.take(BATCH)) {
      frontier.report(lease, 'sent')
      frontier.finish(lease)
    }
    await checkpoint(setImmediate)
  }
  const claim = ({ key }) => contents.firstWith(createHash('sha256').update(key).digest('hex'), key)
  return {
    'Mark as seen and queue': () => inBatches(add),
    'Drop as seen': () => inBatches(add),
    'Lease, pace and finish': () => inBatches(finish),
    "Note a page's content fingerprint": () => inBatches((entries) => Promise.all(entries.map(claim))),
  }
}

async function measureSteps(redis, urls) {
  const options = {
    delayMs: 0,
    perHost: 2,
    scratch: true,
    fixed: {},
    wake() {},
    warn: console.warn,
    fail: console.error,
  }
  const store = await openRedisStore(redis.url, 'steps', options)
  const rows = []
  let bytes = 0
  try {
    for (const [name, step] of Object.entries(stepsOf(store, urls))) {
      const cost = await costOf(redis, step)
      bytes += cost.bytes
      rows.push([name, `${count(cost.cpu / urls)} µs`, `${count(bytes / urls)} B`])
    }
  } finally {
    await store.close()
  }
  printTable([`Step, for each of ${count(urls)} URLs`, "Redis's CPU time", 'Memory after it'], rows)
  await redis.call('FLUSHALL')
}

async function raceLocal(redis, root, runs) {
  const shared = millraceWith('--state', redis.url, '--scratch')
  const results = await race(
    root,
    {
      millrace: millraceWith(),
      'millrace --state redis://': async (url) => {
        const before = await usageOf(redis)
        return { ...(await shared(url)), calls: (await usageOf(redis)).calls - before.calls }
      },
    },
    runs,
  )
  const [local, { wall, calls, pages }] = Object.values(results)
  printTargets(
    atMost('Time on Redis against local', wall / local.wall, 2),
    atMost('Round trips for each page', calls / pages, 2, ratio),
  )
}

export async function benchRedis({ runs, quick }) {
  // The file is never rewritten here: its buffers would count as memory.
  const redis = await startRedis({ 'auto-aof-rewrite-percentage': 0 })
  process.on('exit', redis.stop)
  try {
    await measureSteps(redis, BATCH * (quick ? 1000 : 4000))
    await raceLocal(redis, quick ? MANUALS.postgres : MANUALS.jdk, runs)
  } finally {
    await redis.stop()
  }
}
