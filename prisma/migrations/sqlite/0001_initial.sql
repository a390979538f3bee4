-- CreateTable
CREATE TABLE "users" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "folded_name" TEXT,
    "role" TEXT NOT NULL,
    "source_ids" TEXT,
    "password_hash" TEXT NOT NULL,
    "created_at" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "tokens" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "user_id" TEXT NOT NULL,
    "kind" TEXT NOT NULL DEFAULT 'bearer',
    "digest" TEXT NOT NULL,
    "sealed" TEXT,
    "label" TEXT,
    "created_at" TEXT NOT NULL,
    "last_used_at" TEXT,
    "last_address" TEXT
);

-- CreateTable
CREATE TABLE "browser_sessions" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "user_id" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "user_agent" TEXT,
    "address" TEXT NOT NULL,
    "created_at" TEXT NOT NULL,
    "last_used_at" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "account_links" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "kind" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "user_id" TEXT,
    "role" TEXT NOT NULL,
    "source_ids" TEXT,
    "label" TEXT,
    "created_at" TEXT NOT NULL,
    "expires_at" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "sign_in_debts" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "paid_at" REAL NOT NULL
);

-- CreateTable
CREATE TABLE "webhook_secrets" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "folded_name" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,
    "created_at" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "album_parts" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "unit" TEXT NOT NULL,
    "source_id" TEXT NOT NULL,
    "album_id" TEXT,
    "sort_key" TEXT NOT NULL,
    "sort_title" TEXT NOT NULL,
    "words" TEXT NOT NULL,
    "genre_keys" TEXT NOT NULL,
    "year" INTEGER,
    "added_at" TEXT NOT NULL,
    "state" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "credits" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "unit" TEXT NOT NULL,
    "source_id" TEXT NOT NULL,
    "album_id" TEXT,
    "artist_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "words" TEXT NOT NULL,
    "sort_key" TEXT NOT NULL,
    "tracks" INTEGER NOT NULL,
    "leads" INTEGER NOT NULL
);

-- CreateTable
CREATE TABLE "key_values" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "value" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "leases" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "holder" TEXT NOT NULL,
    "machine" TEXT NOT NULL,
    "pid" INTEGER NOT NULL,
    "expires_at" REAL NOT NULL
);

-- CreateTable
CREATE TABLE "shared_tasks" (
    "work" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "run_id" TEXT NOT NULL,
    "task" TEXT NOT NULL,
    "holder" TEXT,
    "result" TEXT,

    PRIMARY KEY ("work", "position")
);

-- CreateTable
CREATE TABLE "activity" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "batch" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "owner_id" TEXT NOT NULL,
    "shared" INTEGER NOT NULL,
    "events" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "undoes" TEXT
);

-- CreateTable
CREATE TABLE "devices" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "device_syncs" (
    "device_id" TEXT NOT NULL PRIMARY KEY,
    "status" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "jobs" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "queue" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "data" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "failures" INTEGER NOT NULL,
    "error" TEXT,
    "progress" TEXT,
    "created_at" REAL NOT NULL,
    "run_at" REAL NOT NULL,
    "started_at" REAL,
    "finished_at" REAL,
    "again_at" REAL,
    "cancelling" BOOLEAN NOT NULL,
    "holder" TEXT,
    "machine" TEXT,
    "pid" INTEGER,
    "expires_at" REAL
);

-- CreateTable
CREATE TABLE "sources" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "tracks" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL,
    "source_id" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "raw_path" TEXT,
    "mount" TEXT,
    "drive_id" TEXT,
    "resource_key" TEXT,
    "fingerprint" TEXT,
    "added_at" TEXT NOT NULL,
    "album_group" TEXT,
    "album_id" TEXT,
    "filed_under" TEXT,
    "sort_key" TEXT NOT NULL,
    "sort_title" TEXT NOT NULL,
    "sort_artist" TEXT NOT NULL,
    "sort_album" TEXT NOT NULL,
    "sort_album_artist" TEXT NOT NULL,
    "sort_genre" TEXT NOT NULL,
    "sort_composer" TEXT NOT NULL,
    "sort_comment" TEXT NOT NULL,
    "escaped_path" TEXT NOT NULL,
    "title" TEXT,
    "artist" TEXT,
    "album" TEXT,
    "album_artist" TEXT,
    "genre" TEXT,
    "composer" TEXT,
    "comment" TEXT,
    "folded_title" TEXT NOT NULL,
    "folded_artist" TEXT NOT NULL,
    "folded_album" TEXT NOT NULL,
    "folded_album_artist" TEXT NOT NULL,
    "folded_genre" TEXT NOT NULL,
    "folded_composer" TEXT NOT NULL,
    "folded_comment" TEXT NOT NULL,
    "folded_path" TEXT NOT NULL,
    "rhythmbox_title" TEXT,
    "rhythmbox_artist" TEXT,
    "rhythmbox_album" TEXT,
    "rhythmbox_album_artist" TEXT,
    "rhythmbox_genre" TEXT,
    "rhythmbox_composer" TEXT,
    "words" TEXT NOT NULL,
    "keyword" TEXT,
    "folded_keyword" TEXT,
    "date" TEXT,
    "bpm" REAL,
    "artists" TEXT NOT NULL,
    "year" INTEGER,
    "track_number" INTEGER,
    "disc_number" INTEGER,
    "duration_ms" INTEGER,
    "compilation" INTEGER,
    "codec" TEXT,
    "bitrate" INTEGER,
    "sample_rate" INTEGER,
    "channels" INTEGER,
    "bits_per_sample" INTEGER,
    "lossless" INTEGER,
    "vbr" INTEGER,
    "mpeg_version" REAL,
    "mpeg_layer" INTEGER,
    "has_cover" INTEGER,
    "size" REAL,
    "hidden" INTEGER
);

-- CreateTable
CREATE TABLE "facet_counts" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "source_id" TEXT NOT NULL,
    "genre" TEXT NOT NULL,
    "artist" TEXT NOT NULL,
    "album" TEXT NOT NULL,
    "sort_genre" TEXT NOT NULL,
    "sort_artist" TEXT NOT NULL,
    "sort_album" TEXT NOT NULL,
    "tracks" INTEGER NOT NULL,
    "duration_ms" REAL NOT NULL,
    "size" REAL NOT NULL
);

-- CreateTable
CREATE TABLE "events" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "stream" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "type" TEXT NOT NULL,
    "shape" INTEGER NOT NULL,
    "at" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "batch" TEXT NOT NULL,
    "data" TEXT NOT NULL,
    "request" TEXT
);

-- CreateTable
CREATE TABLE "listening" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "user_id" TEXT NOT NULL,
    "track_id" TEXT NOT NULL,
    "rating" REAL,
    "rated_here" INTEGER NOT NULL,
    "starred_at" TEXT,
    "play_count" INTEGER NOT NULL,
    "imported_plays" INTEGER NOT NULL,
    "last_played_at" TEXT,
    "position_ms" INTEGER
);

-- CreateTable
CREATE TABLE "plays" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "user_id" TEXT NOT NULL,
    "track_id" TEXT NOT NULL,
    "played_at" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "playlists" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "owner_id" TEXT NOT NULL,
    "shared" INTEGER NOT NULL,
    "deleted" INTEGER NOT NULL,
    "state" TEXT NOT NULL,
    "entries" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "play_queues" (
    "user_id" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL,
    "position_ms" INTEGER NOT NULL,
    "revision" TEXT NOT NULL,
    "changed_at" TEXT NOT NULL,
    "changed_by" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "playlist_files" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "source_id" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "stamp" TEXT NOT NULL,
    "playlist_id" TEXT,
    "lines" TEXT NOT NULL,
    "unmatched" INTEGER NOT NULL
);

-- CreateTable
CREATE TABLE "file_stamps" (
    "track_id" TEXT NOT NULL PRIMARY KEY,
    "stamp" TEXT NOT NULL,
    "inode" TEXT
);

-- CreateTable
CREATE TABLE "scan_problems" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "source_id" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "stamp" TEXT
);

-- CreateTable
CREATE TABLE "source_health" (
    "source_id" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL,
    "message" TEXT,
    "checked_at" TEXT NOT NULL,
    "failures" INTEGER NOT NULL
);

-- CreateTable
CREATE TABLE "scans" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL,
    "request" TEXT NOT NULL,
    "requested_at" TEXT NOT NULL,
    "finished_at" TEXT,
    "outcome" TEXT
);

-- CreateTable
CREATE TABLE "drive_entries" (
    "source_id" TEXT NOT NULL,
    "drive_id" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "shared_drive" TEXT,

    PRIMARY KEY ("source_id", "drive_id")
);

-- CreateTable
CREATE TABLE "sheet_bases" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "sheet_conflicts" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "position" INTEGER NOT NULL,
    "state" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "sheet_removed_rows" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "position" INTEGER NOT NULL,
    "state" TEXT NOT NULL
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

-- A trigram index on tracks.words. It keeps no positions, as it only draws up a shortlist.
CREATE VIRTUAL TABLE track_words USING fts5(
    words, content = 'tracks', tokenize = 'trigram case_sensitive 1', detail = none, columnsize = 0
);

CREATE TRIGGER track_words_insert AFTER INSERT ON tracks BEGIN
    INSERT INTO track_words (rowid, words) VALUES (new.rowid, new.words);
END;

CREATE TRIGGER track_words_delete AFTER DELETE ON tracks BEGIN
    INSERT INTO track_words (track_words, rowid, words) VALUES ('delete', old.rowid, old.words);
END;

CREATE TRIGGER track_words_update AFTER UPDATE OF words ON tracks WHEN old.words <> new.words BEGIN
    INSERT INTO track_words (track_words, rowid, words) VALUES ('delete', old.rowid, old.words);
    INSERT INTO track_words (rowid, words) VALUES (new.rowid, new.words);
END;
