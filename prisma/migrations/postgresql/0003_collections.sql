-- AlterTable
ALTER TABLE "users" ADD COLUMN     "disabled_at" TEXT COLLATE "C";

-- AlterTable
ALTER TABLE "tokens" ADD COLUMN     "maker_id" TEXT COLLATE "C";

-- AlterTable
ALTER TABLE "account_links" ADD COLUMN     "maker_id" TEXT COLLATE "C";

-- AlterTable
ALTER TABLE "webhook_secrets" ADD COLUMN     "maker_id" TEXT COLLATE "C";

-- AlterTable
ALTER TABLE "album_parts" ADD COLUMN     "name" TEXT COLLATE "C";

-- AlterTable
ALTER TABLE "tracks" ADD COLUMN     "image_id" TEXT COLLATE "C",
ADD COLUMN     "sort_path" TEXT COLLATE "C";

-- AlterTable
ALTER TABLE "file_stamps" ADD COLUMN     "reader" INTEGER NOT NULL DEFAULT 1;

-- CreateTable
CREATE TABLE "shares" (
    "id" TEXT COLLATE "C" NOT NULL,
    "maker_id" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "subject_ids" TEXT COLLATE "C" NOT NULL,
    "description" TEXT COLLATE "C",
    "digest" TEXT COLLATE "C" NOT NULL,
    "sealed" TEXT COLLATE "C" NOT NULL,
    "created_at" TEXT COLLATE "C" NOT NULL,
    "expires_at" TEXT COLLATE "C" NOT NULL,
    "last_visited_at" TEXT COLLATE "C",
    "visit_count" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "shares_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "cue_sheets" (
    "id" TEXT COLLATE "C" NOT NULL,
    "source_id" TEXT COLLATE "C" NOT NULL,
    "path" TEXT COLLATE "C" NOT NULL,
    "stamp" TEXT COLLATE "C" NOT NULL,
    "folders" TEXT COLLATE "C" NOT NULL,
    "files" TEXT COLLATE "C" NOT NULL,
    "pending" INTEGER NOT NULL,

    CONSTRAINT "cue_sheets_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "withheld_data" (
    "position" INTEGER NOT NULL,
    "stream" TEXT COLLATE "C" NOT NULL,
    "data" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "withheld_data_pkey" PRIMARY KEY ("position")
);

-- CreateTable
CREATE TABLE "resume_positions" (
    "user_id" TEXT COLLATE "C" NOT NULL,
    "track_id" TEXT COLLATE "C" NOT NULL,
    "position_ms" INTEGER,
    "first_saved_at" TEXT COLLATE "C" NOT NULL,
    "saved_at" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "resume_positions_pkey" PRIMARY KEY ("user_id","track_id")
);

-- CreateTable
CREATE TABLE "scrobblers" (
    "user_id" TEXT COLLATE "C" NOT NULL,
    "url" TEXT COLLATE "C" NOT NULL,
    "sealed" TEXT COLLATE "C" NOT NULL,
    "account" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "skipped" INTEGER NOT NULL,
    "problem" TEXT COLLATE "C",

    CONSTRAINT "scrobblers_pkey" PRIMARY KEY ("user_id")
);

-- CreateTable
CREATE TABLE "skipped_audio" (
    "source_id" TEXT COLLATE "C" NOT NULL,
    "path" TEXT COLLATE "C" NOT NULL,
    "is_folder" INTEGER NOT NULL,
    "reason" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "skipped_audio_pkey" PRIMARY KEY ("source_id","path")
);

-- CreateTable
CREATE TABLE "text_proposals" (
    "track_id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "repairs" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "text_proposals_pkey" PRIMARY KEY ("track_id")
);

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
