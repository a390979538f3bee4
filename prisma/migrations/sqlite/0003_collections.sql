-- AlterTable
ALTER TABLE "users" ADD COLUMN "disabled_at" TEXT;

-- AlterTable
ALTER TABLE "tokens" ADD COLUMN "maker_id" TEXT;

-- AlterTable
ALTER TABLE "account_links" ADD COLUMN "maker_id" TEXT;

-- AlterTable
ALTER TABLE "webhook_secrets" ADD COLUMN "maker_id" TEXT;

-- CreateTable
CREATE TABLE "withheld_data" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "stream" TEXT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateIndex
CREATE INDEX "withheld_data_stream_idx" ON "withheld_data"("stream");

