import { defineConfig } from 'prisma/config';

// Only the scripts that compare schemas use this. They pass a URL to name the dialect, and never connect.
export default defineConfig({ datasource: { url: process.env['PRISMA_DIALECT_URL'] ?? 'file::memory:' } });
