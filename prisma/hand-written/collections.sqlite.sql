-- The first process to open the library brings its read models and its artists up to date.
INSERT INTO key_values (key, value) SELECT 'upgrade-due', 'true' WHERE EXISTS (SELECT 1 FROM events) ON CONFLICT (key) DO NOTHING;

-- Few tracks have to do with a CUE sheet.
CREATE INDEX tracks_images ON tracks (image_id) WHERE image_id IS NOT NULL;
