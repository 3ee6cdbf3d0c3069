// Crawls a JSON API as if it were a site: one converter to HTML gives the links, the title and the Markdown.
// Usage: node samples/custom-converter.js URL
import { crawl } from 'millrace'

const escapeHtml = (value) => String(value).replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`)

/** Reads articles of the form { title, text, related: [URL, ...] }. */
const articleToHtml = {
  from: 'application/json',
  to: 'text/html',
  convert(content) {
    const { title = '', text = '', related = [] } = JSON.parse(content.text())
    const links = related.map(escapeHtml).map((url) => `<a href="${url}">${url}</a>`)
    const heading = escapeHtml(title)
    return `<title>${heading}</title><h1>${heading}</h1><p>${escapeHtml(text)}</p><nav>${links.join('')}</nav>`
  },
}

const [seed] = process.argv.slice(2)
if (!seed) {
  console.error('Usage: node samples/custom-converter.js URL')
  process.exit(2)
}

for await (const { url, title, markdown, error } of crawl([seed], {
  converters: [articleToHtml],
  with: ['markdown'],
})) {
  console.log(JSON.stringify({ url, title, markdown, error }))
}
