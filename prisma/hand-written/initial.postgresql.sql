-- A trigram index on tracks.words, where pg_trgm can be had. Without it searches find the same, more slowly.
-- It is on an expression, which Prisma leaves alone.
DO $$
BEGIN
    CREATE EXTENSION IF NOT EXISTS pg_trgm;
    EXECUTE format(
        'CREATE INDEX track_words ON tracks USING gin ((words || %L) %s.gin_trgm_ops) WITH (gin_pending_list_limit = 1024)',
        '', (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pg_trgm')
    );
EXCEPTION WHEN insufficient_privilege OR undefined_file OR feature_not_supported THEN
    RAISE NOTICE 'Searches have no trigram index: %', SQLERRM;
END $$;
