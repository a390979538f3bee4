import { coverRank, coverSizeFor } from './extras';

test('covers are ranked by name, in any case', () => {
  const best = [
    'Cover.JPG',
    'FOLDER.png',
    'front.jpeg',
    'AlbumArt.webp',
    'Back in Black - Front.jpg',
    'cover1.jpg',
    'AlbumArt_{1A}_Large.jpg',
    'AlbumArtSmall.jpg',
  ];
  expect(best.map(coverRank)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test.each(['back cover.jpg', 'cover_back.png', 'discovery.jpg', 'cover.svg', '._cover.jpg', 'holiday.jpg'])(
  '%s is no cover',
  (name) => {
    expect(coverRank(name)).toBeNull();
  },
);

test('a size is rounded up, as far as the largest', () => {
  expect([1, 64, 300, 5000].map(coverSizeFor)).toEqual([64, 64, 512, 1024]);
});
