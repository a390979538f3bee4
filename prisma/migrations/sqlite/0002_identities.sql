-- DropIndex
DROP INDEX "credits_listing_idx";

-- AlterTable
ALTER TABLE "credits" ADD COLUMN "music_brainz_id" TEXT;
ALTER TABLE "credits" ADD COLUMN "sort_name" TEXT;

-- CreateTable
CREATE TABLE "filings" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "track_id" TEXT NOT NULL,
    "name_id" TEXT NOT NULL,
    "filed_id" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "former_ids" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "next_id" TEXT NOT NULL,
    "current_id" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "drive_tracks" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "track_id" TEXT NOT NULL
);

-- CreateIndex
CREATE INDEX "filings_track_id_idx" ON "filings"("track_id");

-- CreateIndex
CREATE INDEX "filings_name_id_idx" ON "filings"("name_id");

-- CreateIndex
CREATE INDEX "filings_filed_id_idx" ON "filings"("filed_id");

-- CreateIndex
CREATE INDEX "former_ids_current_id_idx" ON "former_ids"("current_id");

-- CreateIndex
CREATE INDEX "credits_listing_idx" ON "credits"("artist_id", "source_id", "sort_key", "leads", "sort_name");

-- Every scan that finds a new file asks for the missing songs, which are few.
CREATE INDEX tracks_missing ON tracks (sort_key, id) WHERE status = 'missing';

-- The first process to open the library brings its read models and its albums up to date.
INSERT INTO key_values (key, value) SELECT 'upgrade-due', 'true' WHERE EXISTS (SELECT 1 FROM events);
