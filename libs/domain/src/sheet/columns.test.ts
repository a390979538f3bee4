import { EDITABLE_FIELDS, snakeCase } from '../tracks/metadata';
import { columnNamed } from './columns';
import { fieldColumns } from './layout';

test('every editable field is a column, in any usual spelling', () => {
  for (const field of EDITABLE_FIELDS) {
    for (const header of [
      field,
      snakeCase(field),
      ` ${snakeCase(field).replaceAll('_', ' ').toUpperCase()} `,
    ])
      expect([header, [...fieldColumns([header]).keys()], columnNamed(header)]).toEqual([
        header,
        [field],
        field,
      ]);
  }
});

test.each([
  [['Track #', 'Disc No.', 'Genres'], { trackNumber: 0, discNumber: 1, genre: 2 }],
  [['MusicBrainz recording id'], { musicBrainzTrackId: 0 }],
  [['Track', 'track_number'], { trackNumber: 1 }],
  [['Album Artist', 'album_artist'], { albumArtist: 0 }],
  [['duration', 'time', 'path', ''], {}],
])('the headers %j name %j', (cells, fields) => {
  expect(Object.fromEntries(fieldColumns(cells))).toEqual(fields);
});
