import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, onTestFinished, test } from 'vitest'
import { millrace, tempFolder } from '../support/command.js'
import { installed, program } from '../support/needs.js'
import { MANUALS, startNginx } from '../support/nginx.js'

const wget = program('wget')

describe.skipIf(!program('nginx') || !wget)('behind nginx', () => {
  for (const [name, atLeast] of Object.entries({ python: 500, postgres: 1100 })) {
    const root = installed(MANUALS[name])

    test.skipIf(!root)(
      `the ${name} manual is crawled whole: every page that wget reaches, each once`,
      async () => {
        const nginx = await startNginx(root)
        onTestFinished(nginx.stop)
        const flags = ['--no-config', '--no-proxy', '--no-hsts', '-q', '-r', '-l', 'inf', '-P', tempFolder()]
        await once(spawn(wget, [...flags, nginx.url()], { stdio: 'ignore' }), 'close')
        const expected = [...new Set(await nginx.takePages())].sort()
        expect(expected.length).toBeGreaterThan(atLeast)

        const { code, records } = await millrace(['--per-host', '8', nginx.url()])

        expect(code).toBe(0)
        expect((await nginx.takePages()).sort()).toEqual(expected)
        const pages = records.filter(({ outcome, contentType }) => outcome === 'ok' && contentType === 'text/html')
        expect(pages.map(({ url }) => url).sort()).toEqual(expected.map((target) => nginx.url(target)))
        expect(records.filter(({ outcome }) => outcome === 'failed')).toEqual([])
      },
      180_000,
    )
  }
})
