// Sites on loopback that log what they are asked. Each closes when its test ends.
import http from 'node:http'
import { onTestFinished } from 'vitest'

export const range = (count) => Array.from({ length: count }, (_, index) => index)
export const anchors = (...hrefs) => hrefs.flat().reduce((html, href) => `${html}<a href="${href}">link</a>\n`, '')

/** A route is a handler, or the body of an HTML page. */
export const answer = (route, request, response) => (route instanceof Function ? route : send(route))(request, response)

export function send(body = '', { status = 200, type = 'text/html', ...headers } = {}) {
  return (_request, response) => {
    response.writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(body), ...headers })
    response.end(body)
  }
}
export const status = (code, headers = {}) => send('', { status: code, ...headers })
export const plain = (body) => send(body, { type: 'text/plain' })
export const moved = (location, code = 301) => status(code, { location })
export const late = (ms, route) => (request, response) => setTimeout(answer, ms, route, request, response)
export const silence = () => {}

/** Answers with one route after the other, and stays with the last. */
export function sequence(...routes) {
  let asked = 0
  return (request, response) => answer(routes[Math.min(asked++, routes.length - 1)], request, response)
}

/** The routes `/`, `/1`, `/2` and so on, where each page links to its three children and to the top. */
export function pyramid(count, wrap = (page) => page) {
  const pathOf = (index) => `/${index || ''}`
  const children = (index) => [1, 2, 3].map((step) => index * 3 + step).filter((child) => child < count)
  const page = (index) => `<title>Page ${index}</title>${anchors('/', children(index).map(pathOf))}`
  return Object.fromEntries(range(count).map((index) => [pathOf(index), wrap(page(index))]))
}

/** Serves `routes` by request target. `*` takes every other target but robots.txt; the rest is 404. */
export async function serve(routes, host = '127.0.0.1') {
  const log = []
  let active = 0
  const server = http.createServer((request, response) => {
    const { url: path, method, headers } = request
    log.push({ path, method, headers, at: performance.now(), active: ++active })
    response.on('close', () => active--)
    answer(routes[path] ?? (path === '/robots.txt' ? undefined : routes['*']) ?? status(404), request, response)
  })
  await new Promise((resolve) => server.listen(0, host, resolve))
  const stop = () => server.close().closeAllConnections()
  onTestFinished(stop)
  const { port } = server.address()
  const pages = () => log.filter(({ path }) => path !== '/robots.txt')
  return {
    routes,
    port,
    log,
    stop,
    pages,
    url: (path = '/') => `http://${host}:${port}${path}`,
    paths: () => pages().map(({ path }) => path),
    gaps: () => pages().flatMap(({ at }, index, all) => (index ? [at - all[index - 1].at] : [])),
  }
}
