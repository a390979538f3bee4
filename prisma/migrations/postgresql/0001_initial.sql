-- CreateTable
CREATE TABLE "users" (
    "id" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "folded_name" TEXT COLLATE "C",
    "role" TEXT COLLATE "C" NOT NULL,
    "source_ids" TEXT COLLATE "C",
    "password_hash" TEXT COLLATE "C" NOT NULL,
    "created_at" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "tokens" (
    "id" TEXT COLLATE "C" NOT NULL,
    "user_id" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL DEFAULT 'bearer',
    "digest" TEXT COLLATE "C" NOT NULL,
    "sealed" TEXT COLLATE "C",
    "label" TEXT COLLATE "C",
    "created_at" TEXT COLLATE "C" NOT NULL,
    "last_used_at" TEXT COLLATE "C",
    "last_address" TEXT COLLATE "C",

    CONSTRAINT "tokens_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "browser_sessions" (
    "id" TEXT COLLATE "C" NOT NULL,
    "user_id" TEXT COLLATE "C" NOT NULL,
    "digest" TEXT COLLATE "C" NOT NULL,
    "user_agent" TEXT COLLATE "C",
    "address" TEXT COLLATE "C" NOT NULL,
    "created_at" TEXT COLLATE "C" NOT NULL,
    "last_used_at" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "browser_sessions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "account_links" (
    "id" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "digest" TEXT COLLATE "C" NOT NULL,
    "user_id" TEXT COLLATE "C",
    "role" TEXT COLLATE "C" NOT NULL,
    "source_ids" TEXT COLLATE "C",
    "label" TEXT COLLATE "C",
    "created_at" TEXT COLLATE "C" NOT NULL,
    "expires_at" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "account_links_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sign_in_debts" (
    "key" TEXT COLLATE "C" NOT NULL,
    "paid_at" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "sign_in_debts_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "webhook_secrets" (
    "id" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "folded_name" TEXT COLLATE "C" NOT NULL,
    "digest" TEXT COLLATE "C" NOT NULL,
    "sealed" TEXT COLLATE "C" NOT NULL,
    "created_at" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "webhook_secrets_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "album_parts" (
    "id" TEXT COLLATE "C" NOT NULL,
    "unit" TEXT COLLATE "C" NOT NULL,
    "source_id" TEXT COLLATE "C" NOT NULL,
    "album_id" TEXT COLLATE "C",
    "sort_key" TEXT COLLATE "C" NOT NULL,
    "sort_title" TEXT COLLATE "C" NOT NULL,
    "words" TEXT COLLATE "C" NOT NULL,
    "genre_keys" TEXT COLLATE "C" NOT NULL,
    "year" INTEGER,
    "added_at" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "album_parts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "credits" (
    "id" TEXT COLLATE "C" NOT NULL,
    "unit" TEXT COLLATE "C" NOT NULL,
    "source_id" TEXT COLLATE "C" NOT NULL,
    "album_id" TEXT COLLATE "C",
    "artist_id" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "words" TEXT COLLATE "C" NOT NULL,
    "sort_key" TEXT COLLATE "C" NOT NULL,
    "tracks" INTEGER NOT NULL,
    "leads" INTEGER NOT NULL,

    CONSTRAINT "credits_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "key_values" (
    "key" TEXT COLLATE "C" NOT NULL,
    "value" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "key_values_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "leases" (
    "name" TEXT COLLATE "C" NOT NULL,
    "holder" TEXT COLLATE "C" NOT NULL,
    "machine" TEXT COLLATE "C" NOT NULL,
    "pid" INTEGER NOT NULL,
    "expires_at" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "leases_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "shared_tasks" (
    "work" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "run_id" TEXT COLLATE "C" NOT NULL,
    "task" TEXT COLLATE "C" NOT NULL,
    "holder" TEXT COLLATE "C",
    "result" TEXT COLLATE "C",

    CONSTRAINT "shared_tasks_pkey" PRIMARY KEY ("work","position")
);

-- CreateTable
CREATE TABLE "activity" (
    "id" TEXT COLLATE "C" NOT NULL,
    "batch" TEXT COLLATE "C" NOT NULL,
    "type" TEXT COLLATE "C" NOT NULL,
    "owner_id" TEXT COLLATE "C" NOT NULL,
    "shared" INTEGER NOT NULL,
    "events" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "undoes" TEXT COLLATE "C",

    CONSTRAINT "activity_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "devices" (
    "id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "devices_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "device_syncs" (
    "device_id" TEXT COLLATE "C" NOT NULL,
    "status" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "device_syncs_pkey" PRIMARY KEY ("device_id")
);

-- CreateTable
CREATE TABLE "jobs" (
    "id" TEXT COLLATE "C" NOT NULL,
    "queue" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "data" TEXT COLLATE "C" NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "failures" INTEGER NOT NULL,
    "error" TEXT COLLATE "C",
    "progress" TEXT COLLATE "C",
    "created_at" DOUBLE PRECISION NOT NULL,
    "run_at" DOUBLE PRECISION NOT NULL,
    "started_at" DOUBLE PRECISION,
    "finished_at" DOUBLE PRECISION,
    "again_at" DOUBLE PRECISION,
    "cancelling" BOOLEAN NOT NULL,
    "holder" TEXT COLLATE "C",
    "machine" TEXT COLLATE "C",
    "pid" INTEGER,
    "expires_at" DOUBLE PRECISION,

    CONSTRAINT "jobs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sources" (
    "id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "sources_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "tracks" (
    "id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "source_id" TEXT COLLATE "C" NOT NULL,
    "type" TEXT COLLATE "C" NOT NULL,
    "status" TEXT COLLATE "C" NOT NULL,
    "path" TEXT COLLATE "C" NOT NULL,
    "raw_path" TEXT COLLATE "C",
    "mount" TEXT COLLATE "C",
    "drive_id" TEXT COLLATE "C",
    "resource_key" TEXT COLLATE "C",
    "fingerprint" TEXT COLLATE "C",
    "added_at" TEXT COLLATE "C" NOT NULL,
    "album_group" TEXT COLLATE "C",
    "album_id" TEXT COLLATE "C",
    "filed_under" TEXT COLLATE "C",
    "sort_key" TEXT COLLATE "C" NOT NULL,
    "sort_title" TEXT COLLATE "C" NOT NULL,
    "sort_artist" TEXT COLLATE "C" NOT NULL,
    "sort_album" TEXT COLLATE "C" NOT NULL,
    "sort_album_artist" TEXT COLLATE "C" NOT NULL,
    "sort_genre" TEXT COLLATE "C" NOT NULL,
    "sort_composer" TEXT COLLATE "C" NOT NULL,
    "sort_comment" TEXT COLLATE "C" NOT NULL,
    "escaped_path" TEXT COLLATE "C" NOT NULL,
    "title" TEXT COLLATE "C",
    "artist" TEXT COLLATE "C",
    "album" TEXT COLLATE "C",
    "album_artist" TEXT COLLATE "C",
    "genre" TEXT COLLATE "C",
    "composer" TEXT COLLATE "C",
    "comment" TEXT COLLATE "C",
    "folded_title" TEXT COLLATE "C" NOT NULL,
    "folded_artist" TEXT COLLATE "C" NOT NULL,
    "folded_album" TEXT COLLATE "C" NOT NULL,
    "folded_album_artist" TEXT COLLATE "C" NOT NULL,
    "folded_genre" TEXT COLLATE "C" NOT NULL,
    "folded_composer" TEXT COLLATE "C" NOT NULL,
    "folded_comment" TEXT COLLATE "C" NOT NULL,
    "folded_path" TEXT COLLATE "C" NOT NULL,
    "rhythmbox_title" TEXT COLLATE "C",
    "rhythmbox_artist" TEXT COLLATE "C",
    "rhythmbox_album" TEXT COLLATE "C",
    "rhythmbox_album_artist" TEXT COLLATE "C",
    "rhythmbox_genre" TEXT COLLATE "C",
    "rhythmbox_composer" TEXT COLLATE "C",
    "words" TEXT COLLATE "C" NOT NULL,
    "keyword" TEXT COLLATE "C",
    "folded_keyword" TEXT COLLATE "C",
    "date" TEXT COLLATE "C",
    "bpm" DOUBLE PRECISION,
    "artists" TEXT COLLATE "C" NOT NULL,
    "year" INTEGER,
    "track_number" INTEGER,
    "disc_number" INTEGER,
    "duration_ms" INTEGER,
    "compilation" INTEGER,
    "codec" TEXT COLLATE "C",
    "bitrate" INTEGER,
    "sample_rate" INTEGER,
    "channels" INTEGER,
    "bits_per_sample" INTEGER,
    "lossless" INTEGER,
    "vbr" INTEGER,
    "mpeg_version" DOUBLE PRECISION,
    "mpeg_layer" INTEGER,
    "has_cover" INTEGER,
    "size" DOUBLE PRECISION,
    "hidden" INTEGER,

    CONSTRAINT "tracks_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "facet_counts" (
    "id" TEXT COLLATE "C" NOT NULL,
    "source_id" TEXT COLLATE "C" NOT NULL,
    "genre" TEXT COLLATE "C" NOT NULL,
    "artist" TEXT COLLATE "C" NOT NULL,
    "album" TEXT COLLATE "C" NOT NULL,
    "sort_genre" TEXT COLLATE "C" NOT NULL,
    "sort_artist" TEXT COLLATE "C" NOT NULL,
    "sort_album" TEXT COLLATE "C" NOT NULL,
    "tracks" INTEGER NOT NULL,
    "duration_ms" DOUBLE PRECISION NOT NULL,
    "size" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "facet_counts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "events" (
    "position" INTEGER NOT NULL,
    "stream" TEXT COLLATE "C" NOT NULL,
    "version" INTEGER NOT NULL,
    "type" TEXT COLLATE "C" NOT NULL,
    "shape" INTEGER NOT NULL,
    "at" TEXT COLLATE "C" NOT NULL,
    "actor" TEXT COLLATE "C" NOT NULL,
    "batch" TEXT COLLATE "C" NOT NULL,
    "data" TEXT COLLATE "C" NOT NULL,
    "request" TEXT COLLATE "C",

    CONSTRAINT "events_pkey" PRIMARY KEY ("position")
);

-- CreateTable
CREATE TABLE "listening" (
    "id" TEXT COLLATE "C" NOT NULL,
    "user_id" TEXT COLLATE "C" NOT NULL,
    "track_id" TEXT COLLATE "C" NOT NULL,
    "rating" DOUBLE PRECISION,
    "rated_here" INTEGER NOT NULL,
    "starred_at" TEXT COLLATE "C",
    "play_count" INTEGER NOT NULL,
    "imported_plays" INTEGER NOT NULL,
    "last_played_at" TEXT COLLATE "C",
    "position_ms" INTEGER,

    CONSTRAINT "listening_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "plays" (
    "id" TEXT COLLATE "C" NOT NULL,
    "user_id" TEXT COLLATE "C" NOT NULL,
    "track_id" TEXT COLLATE "C" NOT NULL,
    "played_at" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "plays_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "playlists" (
    "id" TEXT COLLATE "C" NOT NULL,
    "owner_id" TEXT COLLATE "C" NOT NULL,
    "shared" INTEGER NOT NULL,
    "deleted" INTEGER NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "entries" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "playlists_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "play_queues" (
    "user_id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "position_ms" INTEGER NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "changed_at" TEXT COLLATE "C" NOT NULL,
    "changed_by" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "play_queues_pkey" PRIMARY KEY ("user_id")
);

-- CreateTable
CREATE TABLE "playlist_files" (
    "id" TEXT COLLATE "C" NOT NULL,
    "source_id" TEXT COLLATE "C" NOT NULL,
    "path" TEXT COLLATE "C" NOT NULL,
    "stamp" TEXT COLLATE "C" NOT NULL,
    "playlist_id" TEXT COLLATE "C",
    "lines" TEXT COLLATE "C" NOT NULL,
    "unmatched" INTEGER NOT NULL,

    CONSTRAINT "playlist_files_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "file_stamps" (
    "track_id" TEXT COLLATE "C" NOT NULL,
    "stamp" TEXT COLLATE "C" NOT NULL,
    "inode" TEXT COLLATE "C",

    CONSTRAINT "file_stamps_pkey" PRIMARY KEY ("track_id")
);

-- CreateTable
CREATE TABLE "scan_problems" (
    "id" TEXT COLLATE "C" NOT NULL,
    "source_id" TEXT COLLATE "C" NOT NULL,
    "path" TEXT COLLATE "C" NOT NULL,
    "message" TEXT COLLATE "C" NOT NULL,
    "stamp" TEXT COLLATE "C",

    CONSTRAINT "scan_problems_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "source_health" (
    "source_id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "message" TEXT COLLATE "C",
    "checked_at" TEXT COLLATE "C" NOT NULL,
    "failures" INTEGER NOT NULL,

    CONSTRAINT "source_health_pkey" PRIMARY KEY ("source_id")
);

-- CreateTable
CREATE TABLE "scans" (
    "id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "request" TEXT COLLATE "C" NOT NULL,
    "requested_at" TEXT COLLATE "C" NOT NULL,
    "finished_at" TEXT COLLATE "C",
    "outcome" TEXT COLLATE "C",

    CONSTRAINT "scans_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "drive_entries" (
    "source_id" TEXT COLLATE "C" NOT NULL,
    "drive_id" TEXT COLLATE "C" NOT NULL,
    "path" TEXT COLLATE "C" NOT NULL,
    "shared_drive" TEXT COLLATE "C",

    CONSTRAINT "drive_entries_pkey" PRIMARY KEY ("source_id","drive_id")
);

-- CreateTable
CREATE TABLE "sheet_bases" (
    "key" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "sheet_bases_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "sheet_conflicts" (
    "id" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "sheet_conflicts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sheet_removed_rows" (
    "id" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "sheet_removed_rows_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "users_folded_name_key" ON "users"("folded_name");

-- CreateIndex
CREATE UNIQUE INDEX "tokens_digest_key" ON "tokens"("digest");

-- CreateIndex
CREATE UNIQUE INDEX "browser_sessions_digest_key" ON "browser_sessions"("digest");

-- CreateIndex
CREATE UNIQUE INDEX "account_links_digest_key" ON "account_links"("digest");

-- CreateIndex
CREATE UNIQUE INDEX "webhook_secrets_folded_name_key" ON "webhook_secrets"("folded_name");

-- CreateIndex
CREATE UNIQUE INDEX "webhook_secrets_digest_key" ON "webhook_secrets"("digest");

-- CreateIndex
CREATE INDEX "album_parts_unit_idx" ON "album_parts"("unit");

-- CreateIndex
CREATE INDEX "album_parts_listing_idx" ON "album_parts"("album_id", "source_id", "sort_key", "sort_title", "added_at");

-- CreateIndex
CREATE INDEX "credits_unit_idx" ON "credits"("unit");

-- CreateIndex
CREATE INDEX "credits_listing_idx" ON "credits"("artist_id", "source_id", "sort_key", "leads");

-- CreateIndex
CREATE INDEX "shared_tasks_holder_idx" ON "shared_tasks"("holder");

-- CreateIndex
CREATE INDEX "activity_position_idx" ON "activity"("position");

-- CreateIndex
CREATE INDEX "activity_batch_idx" ON "activity"("batch");

-- CreateIndex
CREATE INDEX "activity_undoes_idx" ON "activity"("undoes");

-- CreateIndex
CREATE INDEX "jobs_queue_state_run_at_idx" ON "jobs"("queue", "state", "run_at");

-- CreateIndex
CREATE INDEX "jobs_key_state_idx" ON "jobs"("key", "state");

-- CreateIndex
CREATE INDEX "tracks_source_id_path_idx" ON "tracks"("source_id", "path");

-- CreateIndex
CREATE INDEX "tracks_fingerprint_idx" ON "tracks"("fingerprint");

-- CreateIndex
CREATE INDEX "tracks_album_group_idx" ON "tracks"("album_group");

-- CreateIndex
CREATE INDEX "tracks_album_id_idx" ON "tracks"("album_id");

-- CreateIndex
CREATE INDEX "tracks_sort_key_id_status_type_source_id_idx" ON "tracks"("sort_key", "id", "status", "type", "source_id");

-- CreateIndex
CREATE INDEX "tracks_sort_title_status_type_source_id_idx" ON "tracks"("sort_title", "status", "type", "source_id");

-- CreateIndex
CREATE INDEX "tracks_sort_artist_status_type_source_id_idx" ON "tracks"("sort_artist", "status", "type", "source_id");

-- CreateIndex
CREATE INDEX "tracks_sort_album_status_type_source_id_idx" ON "tracks"("sort_album", "status", "type", "source_id");

-- CreateIndex
CREATE INDEX "tracks_added_at_idx" ON "tracks"("added_at");

-- CreateIndex
CREATE INDEX "events_batch_idx" ON "events"("batch");

-- CreateIndex
CREATE UNIQUE INDEX "events_stream_version_key" ON "events"("stream", "version");

-- CreateIndex
CREATE INDEX "listening_user_id_rating_idx" ON "listening"("user_id", "rating");

-- CreateIndex
CREATE INDEX "listening_user_id_starred_at_idx" ON "listening"("user_id", "starred_at");

-- CreateIndex
CREATE INDEX "listening_user_id_play_count_idx" ON "listening"("user_id", "play_count");

-- CreateIndex
CREATE INDEX "listening_user_id_last_played_at_idx" ON "listening"("user_id", "last_played_at");

-- CreateIndex
CREATE UNIQUE INDEX "listening_track_id_user_id_key" ON "listening"("track_id", "user_id");

-- CreateIndex
CREATE INDEX "plays_user_id_played_at_id_idx" ON "plays"("user_id", "played_at", "id");

-- CreateIndex
CREATE INDEX "plays_track_id_idx" ON "plays"("track_id");

-- CreateIndex
CREATE INDEX "playlists_owner_id_idx" ON "playlists"("owner_id");

-- CreateIndex
CREATE INDEX "playlist_files_source_id_idx" ON "playlist_files"("source_id");

-- CreateIndex
CREATE INDEX "scan_problems_source_id_idx" ON "scan_problems"("source_id");

-- CreateIndex
CREATE INDEX "scans_state_idx" ON "scans"("state");

-- CreateIndex
CREATE INDEX "drive_entries_drive_id_idx" ON "drive_entries"("drive_id");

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
