import { join } from 'node:path';
import { tempFolder } from '@ledgerline/testing';
import Database from 'better-sqlite3';

/** The columns that matter here, with the names and types that Navidrome's migrations leave them. */
const SCHEMA = `
  CREATE TABLE user (id varchar PRIMARY KEY, user_name varchar UNIQUE);
  CREATE TABLE artist (id varchar PRIMARY KEY, name varchar);
  CREATE TABLE media_file (
    id varchar PRIMARY KEY, path varchar, title varchar, artist varchar, album varchar, artist_id varchar,
    album_id varchar, track_number integer DEFAULT 0, size integer DEFAULT 0, duration real DEFAULT 0,
    created_at datetime, mbz_track_id varchar);
  CREATE TABLE annotation (
    user_id varchar, item_id varchar, item_type varchar, play_count integer DEFAULT 0, play_date datetime,
    rating integer DEFAULT 0, starred bool DEFAULT FALSE, starred_at datetime, UNIQUE (user_id, item_id, item_type));
  CREATE TABLE playlist (id varchar PRIMARY KEY, name varchar, public bool DEFAULT FALSE, rules varchar, owner_id varchar);
  CREATE TABLE playlist_tracks (id integer, playlist_id varchar, media_file_id varchar);`;
/** From 2023 on. Paths then lose their library's folder. */
const LATER_CHANGES = `
  ALTER TABLE media_file RENAME COLUMN mbz_track_id TO mbz_recording_id;
  CREATE TABLE library (id integer PRIMARY KEY, path text);
  ALTER TABLE media_file ADD COLUMN library_id integer DEFAULT 1;
  CREATE TABLE radio (id varchar PRIMARY KEY, name varchar, stream_url varchar);`;

/** In WAL mode, and still open, as a running Navidrome has it. */
export function navidromeDatabase(
  tables: Record<string, object[]>,
  version: 'old' | 'new' = 'new',
): Database.Database {
  const database = new Database(join(tempFolder(), 'navidrome.db'));
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = OFF');
  database.exec(SCHEMA + (version === 'new' ? LATER_CHANGES : ''));
  for (const [table, rows] of Object.entries(tables)) {
    for (const row of rows) {
      const columns = Object.keys(row);
      database.prepare(`INSERT INTO ${table} (${columns.join()}) VALUES (@${columns.join(', @')})`).run(row);
    }
  }
  return database;
}
