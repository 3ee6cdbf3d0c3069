/** What must be undone at the end, last first. */
export class Cleanups {
  readonly #steps: (() => unknown)[] = []
  #running: Promise<void> | undefined

  defer(step: () => unknown): void {
    this.#steps.unshift(step)
  }

  /** Takes every step, once, and then throws the first error. */
  run(): Promise<void> {
    this.#running ??= this.#takeAll()
    return this.#running
  }

  async #takeAll(): Promise<void> {
    const errors: unknown[] = []
    for (const step of this.#steps) {
      try {
        await step()
      } catch (error) {
        errors.push(error)
      }
    }
    if (errors.length > 0) throw errors[0]
  }
}
