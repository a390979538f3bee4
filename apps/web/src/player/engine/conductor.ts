import {
  crossfadeMs,
  dropTrack,
  failItem,
  finishItem,
  interruptPlaying,
  messageOf,
  peekFollowing,
  playingTrackId,
  trackIdOfItem,
} from '@ledgerline/domain';
import { ApiError } from '../../api/client';
import type { Track } from '../../api/generated/openapi';
import { titleOf } from '../../lists/listed-track';
import { controls } from '../controls';
import { canSetVolume, SPEAKERS } from '../speakers';
import { currentLineUp, onPlayerChange, playerState, update, type PagePlayer } from '../store';
import { durationOf, isSpoken, isTrackGone, loadTrack } from '../tracks';
import { applyLevel, Crossfade } from './crossfade';
import { Deck, type DeckListener } from './deck';
import { keepResumePosition, recordPlay, resumePositionOf } from './listening';

const SHORTEST_FADE_MS = 200;

/** Makes the sound follow the player's state, and tells the rules what became of each track. */
class Conductor implements DeckListener {
  private deck: Deck | null = null;
  private fade: Crossfade | null = null;
  /** The turn and the seek that the deck stands for. */
  private cue: Pick<PagePlayer, 'turn' | 'seeks'> | null = null;
  /** Why the next turn begins, when a listener did not ask for it. */
  private handover: 'join' | 'fade' | null = null;
  private following: Track[] = [];
  private followingBasis: unknown[] = [];

  follow(): void {
    const state = playerState();
    const { turn, seeks, status } = state;
    const { cue, handover } = this;
    this.cue = status === 'stopped' ? null : { turn, seeks };
    this.handover = null;
    if (status === 'stopped') return this.release();
    if (turn !== cue?.turn) {
      const isSounding = handover === 'join' && this.deck?.track.id === playingTrackId(state);
      if (handover !== 'fade' && !isSounding) this.release();
      if (!isSounding) this.begin(state).catch((error: unknown) => this.isAt(turn) && this.failed(error));
    } else if (seeks !== cue.seeks) {
      this.endFade();
      this.deck?.seek(state.positionMs);
    }
    if (status === 'paused') this.endFade();
    this.mix();
    this.deck?.setSpeed(isSpoken(this.deck.track) ? state.speed : 1);
    this.deck?.setPlaying(status === 'playing');
    if (status === 'paused') this.keepPosition();
    this.prepareFollowing(state);
  }

  moved(): void {
    if (!this.deck) return;
    const { track, positionMs, measuredMs, isWaiting } = this.deck;
    if (!isWaiting) keepResumePosition(track, positionMs, 'at times');
    update(() => ({ positionMs, measuredMs, isWaiting }));
    const leftMs = (durationOf(track, measuredMs) ?? Infinity) - positionMs;
    const isFadeDue = leftMs > SHORTEST_FADE_MS && leftMs <= this.overlapMs(track, this.following[0]);
    if (!isFadeDue || !this.deck || this.fade || isWaiting || playerState().status !== 'playing') return;
    this.fade = new Crossfade(this.deck, leftMs, () => this.mix());
    this.deck = null;
    this.finish(track, 'fade');
  }

  joined(finished: Track): void {
    this.finish(finished, 'join');
  }

  ended(): void {
    const track = this.deck?.track;
    this.dropDeck();
    if (track) this.finish(track, null);
  }

  failed(error: unknown): void {
    const track = this.deck?.track;
    const isBrokenOff = track && isSpoken(track) && this.deck?.hasPlayed;
    this.keepPosition();
    this.dropDeck();
    if (isBrokenOff) {
      update((state) =>
        interruptPlaying(state, `"${titleOf(track)}" broke off. Press Play to go on from there.`),
      );
    } else if (error instanceof DOMException && error.name === 'NotAllowedError') {
      update((state) => interruptPlaying(state, 'The browser held the sound back. Press Play to go on.'));
    } else if (error instanceof ApiError && [0, 401].includes(error.status)) {
      update((state) => interruptPlaying(state, error.message));
    } else {
      void this.skip(track, error);
    }
  }

  toggled(isPlaying: boolean): void {
    if (isPlaying) controls.play();
    else controls.pause();
  }

  keepPosition(): void {
    if (this.deck?.hasPlayed) keepResumePosition(this.deck.track, this.deck.positionMs, 'now');
  }

  /** A track that was removed while it waited in the queue leaves without a word. */
  private async skip(track: Track | undefined, error: unknown): Promise<void> {
    const { turn } = playerState();
    if (track && error instanceof ApiError && error.status === 404) {
      if (await isTrackGone(track.id)) return update((state, now) => dropTrack(state, track.id, now));
      if (!this.isAt(turn)) return;
    }
    const reason = `${track ? `"${titleOf(track)}"` : 'A track'} could not be played. ${messageOf(error)}`;
    update((state, now) => failItem(state, reason, now));
  }

  private isAt(turn: number): boolean {
    return this.cue?.turn === turn && !this.deck;
  }

  private async begin(state: PagePlayer): Promise<void> {
    const track = await loadTrack(playingTrackId(state) ?? '');
    if (!track) return update((latest, now) => dropTrack(latest, playingTrackId(state) ?? '', now));
    const resumeMs = state.positionMs > 0 ? 0 : await resumePositionOf(track);
    if (!this.isAt(state.turn)) return;
    const [one, other] = SPEAKERS[track.type === 'song' ? 'own' : 'remote'];
    const element = one === this.fade?.outgoing.element ? other : one;
    const positionMs = playerState().positionMs || resumeMs;
    this.deck = new Deck(element, track, positionMs, this);
    update(() => ({ positionMs, measuredMs: null, isWaiting: true }));
  }

  private finish(track: Track, handover: Conductor['handover']): void {
    recordPlay(track);
    keepResumePosition(track, 0, 'now');
    this.handover = handover;
    this.following = this.following.slice(1);
    update(finishItem);
  }

  /** Gives the deck the tracks that are to be joined on, so that it can fetch them in good time. */
  private prepareFollowing(state: PagePlayer): void {
    const basis = [currentLineUp(), state.crossfadeSeconds, this.deck];
    if (basis.every((part, index) => part === this.followingBasis[index])) return;
    this.followingBasis = basis;
    void Promise.all(
      peekFollowing(state).map(({ key }) => loadTrack(trackIdOfItem(key)).catch(() => null)),
    ).then((tracks) => {
      if (basis !== this.followingBasis || !this.deck) return;
      this.following = takeWhile(tracks, Boolean).filter((track) => track !== null);
      const run = [this.deck.track, ...this.following];
      // A joined track begins at its start, so a book is opened by itself, to resume where it was left.
      const isJoined = (track: Track, index: number): boolean =>
        this.overlapMs(run[index], track) === 0 && (!track.audiobook || track.part !== null);
      this.deck.setFollowing(takeWhile(this.following, isJoined));
    });
  }

  private overlapMs(from?: Track, to?: Track): number {
    const wantedMs = playerState().crossfadeSeconds * 1000;
    const isMusic = !isSpoken(from) && !isSpoken(to);
    return wantedMs > 0 && from && to && isMusic && canSetVolume() ? crossfadeMs(from, to, wantedMs) : 0;
  }

  private mix(): void {
    if (this.fade?.isOver) this.endFade();
    if (this.fade) this.fade.mix(this.deck);
    else if (this.deck) applyLevel(this.deck);
  }

  private endFade(): void {
    this.fade?.close();
    this.fade = null;
  }

  private dropDeck(): void {
    this.deck?.close();
    this.deck = null;
  }

  private release(): void {
    this.keepPosition();
    this.dropDeck();
    this.endFade();
    this.following = [];
  }
}

function takeWhile<Item>(items: readonly Item[], isWanted: (item: Item, index: number) => boolean): Item[] {
  const end = items.findIndex((item, index) => !isWanted(item, index));
  return items.slice(0, end < 0 ? undefined : end);
}

export function startConducting(): void {
  const conductor = new Conductor();
  onPlayerChange(() => conductor.follow());
  addEventListener('pagehide', () => conductor.keepPosition());
  conductor.follow();
}
