import { boundsOf, choicesOf, type CapsValue } from '../caps/caps';
import { shortCapsValue } from '../caps/format-caps';
import type { ProfileType } from '../elements/element';

interface RestrictedField {
  field: string;
  allowed: string;
  about: string;
  accepts: (value: CapsValue) => boolean;
}

const SAMPLE_FORMATS = ['U8', 'S16LE', 'S24LE', 'S32LE', 'F32LE', 'F64LE'];

function every(value: CapsValue, test: (choice: CapsValue) => boolean): boolean {
  return choicesOf(value).length > 0 && choicesOf(value).every(test);
}

function numbers(
  field: string,
  lowest: number,
  highest: number,
  about: string,
  whole = true,
): RestrictedField {
  const fits = (number: number): boolean =>
    number >= lowest && number <= highest && (!whole || Number.isInteger(number));
  return {
    field,
    about,
    allowed: `${lowest} to ${highest}, a [range] or a {list}`,
    accepts: (value) => every(value, (choice) => Object.values(boundsOf(choice)).every(fits)),
  };
}

/** The fields of a restriction that have a path of their own. */
export const RESTRICTED_FIELDS: Record<ProfileType, RestrictedField[]> = {
  container: [],
  audio: [
    numbers('rate', 4000, 768_000, 'Samples a second'),
    numbers('channels', 1, 8, 'The number of channels'),
    {
      field: 'format',
      about: 'The depth of a sample',
      allowed: `one of ${SAMPLE_FORMATS.join(', ')}`,
      accepts: (value) => every(value, (choice) => SAMPLE_FORMATS.includes(shortCapsValue(choice))),
    },
  ],
  video: [
    numbers('width', 1, 65_535, 'In pixels'),
    numbers('height', 1, 65_535, 'In pixels'),
    numbers('framerate', 0, 1000, 'Frames a second, such as 30/1', false),
  ],
};
