-- AlterTable
ALTER TABLE "users" ADD COLUMN "disabled_at" TEXT;

-- AlterTable
ALTER TABLE "tokens" ADD COLUMN "maker_id" TEXT;

-- AlterTable
ALTER TABLE "account_links" ADD COLUMN "maker_id" TEXT;

-- AlterTable
ALTER TABLE "webhook_secrets" ADD COLUMN "maker_id" TEXT;

-- AlterTable
ALTER TABLE "album_parts" ADD COLUMN "name" TEXT;

-- AlterTable
ALTER TABLE "tracks" ADD COLUMN "image_id" TEXT;
ALTER TABLE "tracks" ADD COLUMN "sort_path" TEXT;

-- CreateTable
CREATE TABLE "shares" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "maker_id" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "subject_ids" TEXT NOT NULL,
    "description" TEXT,
    "digest" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,
    "created_at" TEXT NOT NULL,
    "expires_at" TEXT NOT NULL,
    "last_visited_at" TEXT,
    "visit_count" INTEGER NOT NULL DEFAULT 0
);

-- CreateTable
CREATE TABLE "cue_sheets" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "source_id" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "stamp" TEXT NOT NULL,
    "folders" TEXT NOT NULL,
    "files" TEXT NOT NULL,
    "pending" INTEGER NOT NULL
);

-- CreateTable
CREATE TABLE "withheld_data" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "stream" TEXT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "resume_positions" (
    "user_id" TEXT NOT NULL,
    "track_id" TEXT NOT NULL,
    "position_ms" INTEGER,
    "first_saved_at" TEXT NOT NULL,
    "saved_at" TEXT NOT NULL,

    PRIMARY KEY ("user_id", "track_id")
);

-- CreateTable
CREATE TABLE "scrobblers" (
    "user_id" TEXT NOT NULL PRIMARY KEY,
    "url" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,
    "account" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "skipped" INTEGER NOT NULL,
    "problem" TEXT
);

-- CreateTable
CREATE TABLE "skipped_audio" (
    "source_id" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "is_folder" INTEGER NOT NULL,
    "reason" TEXT NOT NULL,

    PRIMARY KEY ("source_id", "path")
);

-- CreateTable
CREATE TABLE "text_proposals" (
    "track_id" TEXT NOT NULL PRIMARY KEY,
    "state" TEXT NOT NULL,
    "repairs" TEXT NOT NULL
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_file_stamps" (
    "track_id" TEXT NOT NULL PRIMARY KEY,
    "stamp" TEXT NOT NULL,
    "inode" TEXT,
    "reader" INTEGER NOT NULL DEFAULT 1
);
INSERT INTO "new_file_stamps" ("inode", "stamp", "track_id") SELECT "inode", "stamp", "track_id" FROM "file_stamps";
DROP TABLE "file_stamps";
ALTER TABLE "new_file_stamps" RENAME TO "file_stamps";
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateIndex
CREATE UNIQUE INDEX "shares_digest_key" ON "shares"("digest");

-- CreateIndex
CREATE INDEX "withheld_data_stream_idx" ON "withheld_data"("stream");

-- CreateIndex
CREATE INDEX "text_proposals_state_idx" ON "text_proposals"("state");

-- The first process to open the library brings its read models and its artists up to date.
INSERT INTO key_values (key, value) SELECT 'upgrade-due', 'true' WHERE EXISTS (SELECT 1 FROM events) ON CONFLICT (key) DO NOTHING;

-- Few tracks have to do with a CUE sheet.
CREATE INDEX tracks_images ON tracks (image_id) WHERE image_id IS NOT NULL;
