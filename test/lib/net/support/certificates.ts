// Certificates that openssl makes when the tests run, and servers that present them.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import https from 'node:https'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { program } from '../../../support/needs.js'
import { listen } from './servers.js'

export const openssl = program('openssl')

/** An authority for one test file. `ca` is the path of its certificate, and `issue` gives options for a server. */
export function authority() {
  const folder = mkdtempSync(join(tmpdir(), 'test-millrace-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  const run = (line) => execFileSync(openssl, line.split(' '), { cwd: folder, stdio: 'pipe' })
  const issue = (name, { by = 'root', days = 2, extension = `subjectAltName=DNS:${name},IP:127.0.0.1` } = {}) => {
    const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`
    run(`req -new ${key} -subj /CN=${name} -addext ${extension} -out ${name}.csr`)
    const signer = by === name ? `-key ${name}.key` : `-CA ${by}.pem -CAkey ${by}.key`
    run(`x509 -req -in ${name}.csr ${signer} -copy_extensions copy -days ${days} -out ${name}.pem`)
    return { key: readFileSync(join(folder, `${name}.key`)), cert: readFileSync(join(folder, `${name}.pem`)) }
  }
  const issueAuthority = (name) => issue(name, { extension: 'basicConstraints=critical,CA:TRUE' })
  if (openssl) issueAuthority('root')
  return { ca: join(folder, 'root.pem'), issue, issueAuthority }
}

/** An HTTPS server that answers with the name that it was greeted by. */
export const serveSecurely = (options) =>
  listen(https.createServer(options, (request, response) => response.end(`hello ${request.socket.servername}`)))
