// Reads every entry of the state file that is named, and prints its header if all of it is sound.
import { Disk } from './disk.js'

const disk = new Disk(process.argv[2], { readOnly: true })
let entries = 0
for (const _ of disk.scan([])) entries++
if (entries === disk.size) process.stdout.write(disk.get(['header']) ?? '')
