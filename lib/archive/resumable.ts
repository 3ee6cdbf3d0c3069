/**
 * An output that can go back to a checkpoint, so that a killed crawl writes each page to it exactly once.
 * `Position` is any JSON value.
 */
export interface Resumable<Position = unknown> {
  /** Called once, before the first page: go back to `position`, or with none begin as `fresh` says. */
  rewind(position: Position | undefined, fresh: Fresh): Promise<void>
  /** Where it stands after all that it has been given. No page is on its way through it at this call. */
  position(): Position
  /** Makes all that it has been given durable. */
  flush(): Promise<void>
}

/**
 * What to do with an existing output that the state does not know: `replace` it (there is no state, or it
 * starts from scratch), `refuse` it, or `append` to it (the state is shared, and keeps no positions).
 */
export type Fresh = 'replace' | 'refuse' | 'append'
