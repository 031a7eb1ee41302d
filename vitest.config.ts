import { defineConfig } from 'vitest/config'

// Workspace packages resolve to their sources, so that tests wait for no build.
const conditions = ['@subspan/source', 'node']

export default defineConfig(({ mode }) => ({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    // The install tests take minutes and need the registry, so they have a mode of their own.
    include: [
      mode === 'install'
        ? 'test/install/*.test.ts'
        : '{apps,packages,reproductions,test}/**/*.test.ts',
    ],
    exclude: [
      '**/node_modules/**',
      '**/dist/**',
      ...(mode === 'install' ? [] : ['test/install/**']),
    ],
    setupFiles: ['config/seed-properties.ts'],
    // Nothing keeps global state, and sharing modules between files saves most of the start-up.
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}))
