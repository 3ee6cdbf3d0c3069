// Copies one resource to another place with PUT.
// Usage: node samples/copy.js FROM TO
import { load } from 'millrace'

const [from, to] = process.argv.slice(2)

const original = await load(from)
if (original.outcome !== 'ok' || original.truncated) {
  throw new Error(`cannot read ${from}: ${original.error?.message ?? original.status}`)
}
const headers = { 'content-type': original.headers['content-type'] ?? original.contentType }
const copy = await load(to, { method: 'PUT', headers, body: original.content })
console.log(copy.status ?? copy.error.message)
