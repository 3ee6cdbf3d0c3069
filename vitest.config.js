import { defineConfig } from 'vitest/config'

export default defineConfig({
  // Many tests mostly wait, so even two cores have room for two files at once.
  test: { include: ['test/**/*.test.ts'], maxWorkers: 2, testTimeout: 60_000, hookTimeout: 60_000 },
})
