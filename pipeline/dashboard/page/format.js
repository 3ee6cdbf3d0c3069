// Figures for people, spelled as in the terminal.
const SIZE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB']

export const formatCount = (count) => count.toLocaleString('en', { maximumFractionDigits: 2 })

export const formatRate = (rate) => rate.toLocaleString('en', { maximumFractionDigits: rate < 100 ? 1 : 0 })

export function formatBytes(bytes) {
  const power = SIZE_UNITS.findLastIndex((_, index) => index === 0 || bytes >= 1000 ** index)
  return `${formatRate(bytes / 1000 ** power)} ${SIZE_UNITS[power]}`
}

/** `250 ms`, `3.5 s`, `2 min 5 s`, `3 h 20 min`. */
export function formatDuration(ms) {
  const seconds = Math.floor(ms / 1000)
  const minutes = Math.floor(seconds / 60)
  if (seconds < 1) return `${Math.round(ms)} ms`
  if (minutes < 1) return `${formatRate(ms / 1000)} s`
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

export const formatClock = (time) => new Date(time).toLocaleTimeString('en-GB')
