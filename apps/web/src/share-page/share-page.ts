import { formatClock, messageOf } from '@ledgerline/domain';
import type { Answer } from '../api/routes';

// The page of a share link. It stands apart from the app, so that a visitor loads little and none of that.

type Shared = Answer<'/api/shared', 'post'>;
type Song = Shared['tracks'][number];

const KINDS = {
  track: 'Shared with you',
  album: 'An album shared with you',
  playlist: 'A playlist shared with you',
};

function element<Found extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

function write(selector: string, text: string | null, within?: ParentNode): void {
  element(selector, within).textContent = text;
}

function titleOf(song: Song): string {
  return song.title ?? 'Untitled';
}

async function fetchShared(): Promise<Shared> {
  const body = JSON.stringify({ secret: location.hash.slice(1) });
  const response = await fetch('/api/shared', { method: 'POST', body }).catch(() => null);
  if (response?.ok) return (await response.json()) as Shared;
  const problem = (await response?.json().catch(() => null)) as { detail?: string } | null | undefined;
  throw new Error(problem?.detail ?? 'The server cannot be reached. Check the connection, and try again.');
}

class Playback {
  private readonly audio = element<HTMLAudioElement>('audio');
  private readonly cover = element<HTMLImageElement>('.art img');
  private index = 0;
  private isConverted = false;

  constructor(private readonly shared: Shared) {
    const { audio, cover } = this;
    audio.hidden = false;
    audio.addEventListener('ended', () => this.play(this.index + 1));
    audio.addEventListener('error', () => void this.recover());
    audio.addEventListener('playing', () => write('#problem', null));
    cover.addEventListener('load', () => (cover.hidden = false));
    cover.addEventListener('error', () => (cover.hidden = true));
    navigator.mediaSession?.setActionHandler('nexttrack', () => this.play(this.index + 1));
    navigator.mediaSession?.setActionHandler('previoustrack', () => this.play(Math.max(0, this.index - 1)));
    this.cue(0);
  }

  play(index: number): void {
    if (this.cue(index)) this.start();
  }

  /** False past the last song. */
  private cue(index: number): boolean {
    const song = this.shared.tracks[index];
    if (!song) return false;
    [this.index, this.isConverted] = [index, false];
    const address = `/api/shared/${this.shared.id}/tracks/${song.id}`;
    this.audio.src = `${address}/stream`;
    this.cover.src = `${address}/cover`;
    if (this.shared.tracks.length > 1) write('#playing', titleOf(song));
    document
      .querySelectorAll('.songs button')
      .forEach((row, at) => row.setAttribute('aria-current', String(at === index)));
    if (navigator.mediaSession) {
      navigator.mediaSession.metadata = new MediaMetadata({
        title: titleOf(song),
        artist: song.artist ?? '',
      });
    }
    return true;
  }

  private start(): void {
    // A song that fails tells so by its error event.
    this.audio.play().catch(() => undefined);
  }

  /** A file that this browser cannot play is asked for as MP3. Whether the link has ended only the server knows. */
  private async recover(): Promise<void> {
    const { audio } = this;
    if (!this.isConverted && audio.error?.code !== MediaError.MEDIA_ERR_NETWORK) {
      this.isConverted = true;
      audio.src += '?format=mp3';
      return this.start();
    }
    const failed = audio.src;
    const problem = await fetchShared().then(
      () => 'This song cannot be played at the moment. Choose it again, or another.',
      messageOf,
    );
    if (audio.src === failed) write('#problem', problem);
  }
}

function rowOf(song: Song, { artist }: Shared): HTMLElement {
  const row = document.importNode(element('li', element<HTMLTemplateElement>('template').content), true);
  write('.song-title', titleOf(song), row);
  write('.song-artist', song.artist === artist ? null : song.artist, row);
  write('.song-length', song.durationMs === null ? null : formatClock(song.durationMs), row);
  return row;
}

function show(shared: Shared): void {
  document.title = shared.title;
  write('#kind', KINDS[shared.kind]);
  write('h1', shared.title);
  write('#artist', shared.artist);
  write('#description', shared.description);
  const until = new Date(shared.expiresAt).toLocaleString(undefined, {
    dateStyle: 'long',
    timeStyle: 'short',
  });
  write('#expiry', `This link works until ${until}.`);
  const rows = shared.tracks.map((song) => rowOf(song, shared));
  element('.songs').append(...rows);
  const playback = new Playback(shared);
  rows.forEach((row, index) => row.addEventListener('click', () => playback.play(index)));
}

addEventListener('hashchange', () => location.reload());
fetchShared().then(show, (error: unknown) => write('#problem', messageOf(error)));
