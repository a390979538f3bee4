-- Every scan that finds a new file asks for the missing songs, which are few.
CREATE INDEX tracks_missing ON tracks (sort_key, id) WHERE status = 'missing';

-- The first process to open the library brings its read models and its albums up to date.
INSERT INTO key_values (key, value) SELECT 'upgrade-due', 'true' WHERE EXISTS (SELECT 1 FROM events);
