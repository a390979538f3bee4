-- DropIndex
DROP INDEX "credits_listing_idx";

-- AlterTable
ALTER TABLE "credits" ADD COLUMN     "music_brainz_id" TEXT COLLATE "C",
ADD COLUMN     "sort_name" TEXT COLLATE "C";

-- CreateTable
CREATE TABLE "filings" (
    "id" TEXT COLLATE "C" NOT NULL,
    "track_id" TEXT COLLATE "C" NOT NULL,
    "name_id" TEXT COLLATE "C" NOT NULL,
    "filed_id" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "filings_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "former_ids" (
    "id" TEXT COLLATE "C" NOT NULL,
    "next_id" TEXT COLLATE "C" NOT NULL,
    "current_id" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "former_ids_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "drive_tracks" (
    "id" TEXT COLLATE "C" NOT NULL,
    "track_id" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "drive_tracks_pkey" PRIMARY KEY ("id")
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
