import { derivedId, fold } from '@ledgerline/domain';
import { drawCover, type Colour } from '@ledgerline/media';
import type { Picture } from '../streaming/covers.controller';

const GREY: Colour = [176, 172, 168];
const COVER_SIDE = 300;
const AVATAR_SIDE = 96;

let blank: Picture | undefined;

/** For what has no picture. Some apps would keep an error as its cover. */
export function blankCover(): Picture {
  return (blank ??= drawn(GREY, COVER_SIDE));
}

/** Its colour follows from the name alone, so it does not tell who is a member. */
export function avatarOf(name: string): Picture {
  const [red = 0, green = 0, blue = 0] = Buffer.from(derivedId('avatar', fold(name)), 'hex');
  return drawn([red, green, blue], AVATAR_SIDE);
}

function drawn(colour: Colour, side: number): Picture {
  return { version: `drawn-${colour.join('-')}`, mediaType: 'image/png', bytes: drawCover(colour, side) };
}
