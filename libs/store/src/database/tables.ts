/** The tables that the data model has now, as `prisma generate` found them. */
export async function ownTables(): Promise<string[]> {
  return (await import('../generated/migrations')).TABLES;
}

/** The names of this release's migrations. The last names its data format. */
export async function knownFormats(): Promise<string[]> {
  return (await import('../generated/migrations')).MIGRATIONS.sqlite.map(({ name }) => name);
}
