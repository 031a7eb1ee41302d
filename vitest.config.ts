import { defineConfig } from 'vitest/config'

// Workspace packages resolve to their sources, so that tests wait for no build.
const conditions = ['@subspan/source', 'node']
// Folders of test/ that run only under `--mode`: they are slow, and the first needs the registry.
const OWN_MODES = ['install', 'jet', 'writers']

export default defineConfig(({ mode }) => ({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: [
      OWN_MODES.includes(mode)
        ? `test/${mode}/*.test.ts`
        : '{apps,packages,reproductions,test}/**/*.test.ts',
    ],
    exclude: [
      '**/node_modules/**',
      '**/dist/**',
      ...OWN_MODES.filter((other) => other !== mode).map((other) => `test/${other}/**`),
    ],
    setupFiles: ['config/seed-properties.ts'],
    // Whether to try a method beside every partner, and whether to store missing format fixtures.
    provide: { exhaustive: mode === 'exhaustive', addFormats: mode === 'add-formats' },
    // Nothing keeps global state, and sharing modules between files saves most of the start-up.
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}))
