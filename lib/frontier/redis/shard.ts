import { EventEmitter } from 'node:events'
import { Alarm } from './alarm.js'
import { type Answers, type Caller, itemsOf, type Op, type Reply, type Standing } from './protocol.js'
import type { Session } from './session.js'

/** Redis serves nobody else during a call, so a call must be short. */
const MAX_OPS_IN_A_CALL = 1000
const RENEWALS_PER_TERM = 5
/** As a time to send by, it leaves an op to whatever call comes next. */
export const NEVER = Number.POSITIVE_INFINITY

/** Times are by `performance.now()`. */
interface Pending {
  op: Op
  sendAt: number
  /** When a take may find something because of it. */
  readyAt: number
  waiters?: { resolve(answer: unknown): void; reject(error: Error): void }[]
}

/**
 * The ops on their way to one shard. They keep their order, and one call carries all that have gathered, so an op
 * that can wait costs no round trip of its own. A call without ops renews the leases.
 */
export class Shard extends EventEmitter<{ reply: [Reply]; failure: [Error] }> {
  readonly session: Session
  /** As of the last reply. */
  standing: Standing = { queued: 0, unfinished: 0, added: 0, changes: 0, workers: 0 }
  /** When a take is next worth a round trip. */
  readyAt = NEVER
  readonly #caller: Caller
  readonly #pending: Pending[] = []
  readonly #alarm = new Alarm(() => void this.#send())
  #announced: Promise<unknown> | undefined
  #isSending = false
  #ended: Error | undefined

  constructor(session: Session, caller: Caller) {
    super()
    this.session = session
    this.#caller = caller
  }

  /** The ops that Redis has not confirmed. */
  get backlog(): number {
    return this.#pending.length
  }

  /** Sends an op within `ms`. */
  tell(op: Op, ms: number, readyAt: number = NEVER): void {
    if (this.#ended) return
    const sendAt = performance.now() + ms
    this.#pending.push({ op, sendAt, readyAt })
    this.readyAt = Math.min(this.readyAt, readyAt)
    this.#alarm.ringBy(sendAt)
  }

  /** Sends an op within `ms`, and gives its answer. */
  ask<Name extends keyof Answers>(op: Op & [Name, ...unknown[]], ms = 0): Promise<Answers[Name]> {
    this.tell(op, ms)
    return this.stored(ms) as Promise<Answers[Name]>
  }

  /** Brings forward all that has gathered. */
  sendWithin(ms: number): void {
    const last = this.#pending.at(-1)
    if (!last) return
    last.sendAt = Math.min(last.sendAt, performance.now() + ms)
    this.#alarm.ringBy(last.sendAt)
  }

  /** Sends what has gathered within `ms`, and gives the answer to the last op once Redis has them all. */
  stored(ms = 0): Promise<unknown> {
    if (this.#ended) return Promise.reject(this.#ended)
    const last = this.#pending.at(-1)
    if (!last) return Promise.resolve()
    this.sendWithin(ms)
    return new Promise((resolve, reject) => {
      last.waiters ??= []
      last.waiters.push({ resolve, reject })
    })
  }

  /** Holds the next call until the home shard has `stored` a change, and has that call say that there is one. */
  announce(stored: Promise<unknown>): void {
    if (!this.#announced) this.tell(['changed'], NEVER)
    this.#announced = stored
  }

  /** Drops what is unsent. Whoever waits, or asks later, gets `reason`. */
  end(reason: Error): void {
    this.#ended ??= reason
    this.#alarm.clear()
    for (const { waiters = [] } of this.#pending.splice(0)) for (const { reject } of waiters) reject(reason)
  }

  async #send(): Promise<void> {
    if (this.#isSending) return
    this.#isSending = true
    try {
      const ops = this.#pending.slice(0, MAX_OPS_IN_A_CALL).map(({ op }) => op)
      const announced = this.#announced
      this.#announced = undefined
      await announced
      const reply = await this.session.call(ops)
      if (!this.#ended) this.#receive(reply, ops.length)
    } catch (error) {
      if (this.#ended) return
      this.end(error as Error)
      this.emit('failure', error as Error)
    } finally {
      this.#isSending = false
    }
  }

  #receive(reply: Reply, count: number): void {
    const answered = this.#pending.splice(0, count)
    const now = performance.now()
    const renewalMs = this.#caller.leaseMs / RENEWALS_PER_TERM
    // Nothing tells this worker of what the others add or free.
    const pollMs = reply.workers > 1 ? this.#caller.pollMs : NEVER
    this.standing = reply
    this.readyAt = this.#earliest('readyAt', now + Math.min(reply.nextInMs ?? NEVER, pollMs))
    this.#alarm.clear()
    this.#alarm.ringBy(this.#earliest('sendAt', now + renewalMs))
    this.emit('reply', reply)
    for (const [index, answer] of itemsOf(reply.answers).entries()) {
      for (const { resolve } of answered[index]?.waiters ?? []) resolve(answer)
    }
  }

  #earliest(time: 'readyAt' | 'sendAt', latest: number): number {
    return this.#pending.reduce((earliest, pending) => Math.min(earliest, pending[time]), latest)
  }
}
