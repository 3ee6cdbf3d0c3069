// The other end of OutlineWorker. It answers in JSON, which is quicker to read than a structured clone.
import { parentPort } from 'node:worker_threads'
import { LinkResolver } from '../../url/resolve.js'
import type { ResolvedOutline } from '../types.js'
import { type HtmlPage, outlineHtml } from './outline.js'
import type { Batch } from './outline-worker.js'

const resolver = new LinkResolver()

function outlineOrNull(bytes: Uint8Array, page: HtmlPage): ResolvedOutline | null {
  try {
    return outlineHtml(bytes, page, resolver)
  } catch {
    return null
  }
}

parentPort?.on('message', ({ bytes, pages }: Batch) => {
  let end = 0
  const outlines = pages.map(([length, page]) => {
    end += length
    return outlineOrNull(bytes.subarray(end - length, end), page)
  })
  parentPort?.postMessage(JSON.stringify(outlines))
})
// An empty answer says that the thread is ready.
parentPort?.postMessage('[]')
