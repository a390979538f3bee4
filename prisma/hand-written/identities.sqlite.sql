-- Every scan that finds a new file asks for the missing songs, which are few.
CREATE INDEX tracks_missing ON tracks (sort_key, id) WHERE status = 'missing';
