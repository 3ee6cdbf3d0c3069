// node crawlee.js PEERS_FOLDER URL
import { createWriteStream } from 'node:fs'
import { createRequire } from 'node:module'

const [folder, url] = process.argv.slice(2)
const { CheerioCrawler, Configuration, LogLevel, log } = createRequire(`${folder}/`)('@crawlee/cheerio')

log.setLevel(LogLevel.OFF)
const records = createWriteStream('records.jsonl')
const options = {
  minConcurrency: 16,
  maxConcurrency: 16,
  maxRequestRetries: 0,
  async requestHandler({ request, $, enqueueLinks }) {
    records.write(`${JSON.stringify({ url: request.url, title: $('title').text() })}\n`)
    await enqueueLinks({ strategy: 'same-origin' })
  },
}
await new CheerioCrawler(options, new Configuration({ persistStorage: false })).run([url])
records.end()
