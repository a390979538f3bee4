-- The first process to open the library brings its read models and its artists up to date.
INSERT INTO key_values (key, value) SELECT 'upgrade-due', 'true' WHERE EXISTS (SELECT 1 FROM events) ON CONFLICT (key) DO NOTHING;
