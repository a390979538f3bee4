-- CreateTable
CREATE TABLE "drive_tracks" (
    "id" TEXT COLLATE "C" NOT NULL,
    "track_id" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "drive_tracks_pkey" PRIMARY KEY ("id")
);

-- Every scan that finds a new file asks for the missing songs, which are few.
CREATE INDEX tracks_missing ON tracks (sort_key, id) WHERE status = 'missing';
