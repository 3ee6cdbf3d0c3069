import type { Notes } from '../../frontier/types.js'
import type { Target } from '../http/target.js'
import type { ClientContext } from '../types.js'
import type { Jars } from './jars.js'
import type { StoredCookie } from './site-jar.js'

/** The note that says that some site has set a cookie, in this process or in another. */
const ANY_COOKIES = 'cookies'

/** The cookies of a crawl. tough-cookie and its list of public suffixes are loaded only once there is one. */
export class Cookies {
  readonly #notes?: Notes
  #jars?: Promise<Jars>
  #isNoted = false

  constructor(fromFile: StoredCookie[], notes?: Notes) {
    this.#notes = notes
    if (fromFile.length > 0) void this.#load(fromFile)
  }

  /** While this is false, there is no need to ask `headerFor`. */
  get mayHaveAny(): boolean {
    return this.#jars !== undefined || this.#notes !== undefined
  }

  /** The Cookie header for a request, merged with the one that the user has given. */
  async headerFor(target: Target, given?: string): Promise<string | undefined> {
    if (!this.#jars && (await this.#notes?.get(ANY_COOKIES)) === undefined) return given
    return (await this.#load()).headerFor(target, given)
  }

  /** Takes the Set-Cookie headers of a response, one to a line. */
  async store(target: Target, lines: string): Promise<void> {
    if (!this.#isNoted) this.#notes?.set(ANY_COOKIES, 'yes')
    this.#isNoted = true
    await (await this.#load()).store(target, lines)
  }

  #load(fromFile: StoredCookie[] = []): Promise<Jars> {
    this.#jars ??= import('./jars.js').then(({ Jars }) => new Jars(fromFile, this.#notes))
    return this.#jars
  }
}

/** The cookies that the `cookies` option asks for: none, an empty jar, or one that starts from a file. */
export async function openCookies(option: string | boolean, context: ClientContext): Promise<Cookies | undefined> {
  if (option === false) return undefined
  if (option === true) return new Cookies([], context.notes)
  const { readCookieFile } = await import('./cookie-file.js')
  return new Cookies(await readCookieFile(option, context.warn), context.notes)
}
