import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { program } from './needs.js'

export const CHROMIUM = program('chromium')

/** Opens a tab in a Chromium that looks up no names, and closes it when the test ends. */
export async function openTab(options = {}) {
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.*',
    ],
  })
  onTestFinished(() => browser.close())
  return browser.newPage(options)
}
