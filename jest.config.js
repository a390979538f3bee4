export default {
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/scripts'],
  testMatch: ['**/*.test.ts'],
  maxWorkers: '100%',
  runtime: '<rootDir>/scripts/jest-runtime.cjs',
  testTimeout: 120_000,
  extensionsToTreatAsEsm: ['.ts'],
  workerIdleMemoryLimit: '1500MB',
  moduleNameMapper: {
    '^@ledgerline/(api|.+-worker)$': '<rootDir>/apps/$1/src/index.ts',
    '^@ledgerline/(.+)$': '<rootDir>/libs/$1/src/index.ts',
  },
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true },
          experimental: { keepImportAttributes: true },
        },
      },
    ],
  },
};
