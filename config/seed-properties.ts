import fc from 'fast-check'

// Property tests are repeatable; set SUBSPAN_SEED to explore other inputs.
fc.configureGlobal({ seed: Number(process.env.SUBSPAN_SEED ?? 1) })
