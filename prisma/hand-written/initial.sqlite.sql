-- A trigram index on tracks.words. It keeps no positions, as it only draws up a shortlist.
CREATE VIRTUAL TABLE track_words USING fts5(
    words, content = 'tracks', tokenize = 'trigram case_sensitive 1', detail = none, columnsize = 0
);

CREATE TRIGGER track_words_insert AFTER INSERT ON tracks BEGIN
    INSERT INTO track_words (rowid, words) VALUES (new.rowid, new.words);
END;

CREATE TRIGGER track_words_delete AFTER DELETE ON tracks BEGIN
    INSERT INTO track_words (track_words, rowid, words) VALUES ('delete', old.rowid, old.words);
END;

CREATE TRIGGER track_words_update AFTER UPDATE OF words ON tracks WHEN old.words <> new.words BEGIN
    INSERT INTO track_words (track_words, rowid, words) VALUES ('delete', old.rowid, old.words);
    INSERT INTO track_words (rowid, words) VALUES (new.rowid, new.words);
END;
