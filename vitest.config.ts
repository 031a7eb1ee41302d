import { defineConfig } from 'vitest/config'

// Workspace packages resolve to their sources, so that tests wait for no build.
const conditions = ['@subspan/source', 'node']

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ['{apps,packages,reproductions,test}/**/*.test.ts'],
    setupFiles: ['config/seed-properties.ts'],
    // Nothing keeps global state, and sharing modules between files saves most of the start-up.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
