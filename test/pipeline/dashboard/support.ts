/** The figures of a crawl that is under way. */
export const statsWith = (fields = {}) => ({
  state: 'running',
  startedAt: '2024-05-01T10:00:00.000Z',
  elapsedMs: 1000,
  pages: 3,
  bytes: 2500,
  queued: 7,
  inFlight: 2,
  outcomes: { ok: 2, redirect: 0, 'http-error': 0, failed: 1, skipped: 0 },
  errors: { timeout: 1 },
  types: { 'text/html': 2 },
  turnedAway: { scope: 4 },
  stages: { source: 12, fetcher: 3 },
  counters: {},
  hosts: [{ host: 'busy.test', queued: 7, inFlight: 2, waitingFor: 'Retry-After', waitMs: 3000 }],
  failures: [],
  ...fields,
})
