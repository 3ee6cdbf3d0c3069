/** Calls `add` for each member of each group. It is run twice, and must do the same both times. */
type Members = (add: (group: number, member: number) => void) => void

/** Lists of integers for the groups from 0 to `count`, end to end in one array. */
export class Groups {
  #starts: Uint32Array
  #members: Uint32Array

  constructor(count: number, members: Members) {
    const free = new Uint32Array(count + 1)
    members((group) => {
      free[group + 1] = (free[group + 1] as number) + 1
    })
    for (let group = 0; group < count; group++) free[group + 1] = (free[group + 1] as number) + (free[group] as number)
    this.#starts = free.slice()
    this.#members = new Uint32Array(free[count] as number)
    members((group, member) => {
      const at = free[group] as number
      this.#members[at] = member
      free[group] = at + 1
    })
  }

  size(group: number): number {
    return (this.#starts[group + 1] as number) - (this.#starts[group] as number)
  }

  of(group: number): Uint32Array {
    return this.#members.subarray(this.#starts[group], this.#starts[group + 1])
  }
}
