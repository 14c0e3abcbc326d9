module.exports = {
  roots: ['test'],
  testMatch: ['**/*.test.ts'],
  transform: {
    '\\.ts$': [
      'ts-jest',
      { tsconfig: { isolatedModules: true, target: 'es2023', module: 'node16' }, diagnostics: false },
    ],
  },
  setupFiles: ['./test/support/seed.ts'],
  maxWorkers: '100%',
  testTimeout: 120_000,
};
