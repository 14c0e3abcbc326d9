import fc from 'fast-check';

// Set SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 2015), numRuns: 60 });
