// nginx on loopback, for tests and benchmarks. Its log says which pages a crawler reached.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

/** Where Debian's packages put the manuals. */
export const MANUALS = {
  jdk: '/usr/share/doc/openjdk-17-jre-headless/api',
  postgres: '/usr/share/doc/postgresql-doc-15/html',
  python: '/usr/share/doc/python3.11/html',
}

const configuration = (root, port) => `
  daemon off;
  master_process off;
  ${process.getuid() === 0 ? 'user root;' : ''}
  pid nginx.pid;
  events { worker_connections 1000; }
  http {
    types { text/html html; text/css css; text/javascript js; image/png png; image/svg+xml svg; text/plain txt; }
    default_type application/octet-stream;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
    log_format pages '$request_method $status $sent_http_content_type $request_uri';
    access_log access.log pages;
    log_not_found off;
    sendfile on;
    keepalive_requests 1000000;
    server {
      listen 127.0.0.1:${port};
      root "${root}";
      location = /ready { return 204; }
    }
  }`

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** Serves a folder until `stop()`. */
export async function startNginx(root) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-nginx-'))
  const log = join(folder, 'access.log')
  const port = await freePort()
  const url = (path = '/index.html') => `http://127.0.0.1:${port}${path}`
  writeFileSync(join(folder, 'nginx.conf'), configuration(root, port))
  const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}${delimiter}/usr/sbin` },
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  await once(nginx, 'spawn')

  function stop() {
    process.off('exit', stop)
    nginx.kill('SIGKILL')
    rmSync(folder, { recursive: true, force: true })
  }
  process.on('exit', stop)

  async function ready() {
    while (!(await fetch(url('/ready')).catch(() => false))) {
      if (nginx.exitCode !== null || nginx.signalCode) throw new Error('nginx has stopped')
      await sleep(20)
    }
  }

  /** The targets of the HTML pages that were served since the last call, with repeats. */
  async function takePages() {
    // There is one process, so all earlier requests are in the log when this one is answered.
    await ready()
    const lines = readFileSync(log, 'utf8')
    truncateSync(log)
    return [...lines.matchAll(/^GET 200 text\/html (.+)$/gm)].map(([, target]) => target)
  }

  await ready()
  return { url, takePages, stop }
}
