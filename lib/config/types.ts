/** What a config file says. */
export interface Config {
  /** By the library's keys, and not yet validated. */
  options: Record<string, unknown>
  /** Larbin's `startUrl`s. */
  seeds: string[]
}
