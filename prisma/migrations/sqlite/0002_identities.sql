-- CreateTable
CREATE TABLE "drive_tracks" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "track_id" TEXT NOT NULL
);

-- Every scan that finds a new file asks for the missing songs, which are few.
CREATE INDEX tracks_missing ON tracks (sort_key, id) WHERE status = 'missing';
