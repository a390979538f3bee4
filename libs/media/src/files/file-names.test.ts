import { isAudioFileName, mediaTypeOf } from './file-names';

it.each([
  ['a.mp3', 'audio/mpeg'],
  ['Vol. 2/B.FLAC', 'audio/flac'],
  ['book.M4b', 'audio/mp4'],
  ['talk.opus', 'audio/ogg'],
])('streams %s as %s', (name, type) => {
  expect([isAudioFileName(name), mediaTypeOf(name)]).toEqual([true, type]);
});

it.each(['mp3', 'cover.jpg', 'a.mp3.part', 'a.constructor'])('does not take %s for audio', (name) => {
  expect([isAudioFileName(name), mediaTypeOf(name)]).toEqual([false, 'application/octet-stream']);
});
