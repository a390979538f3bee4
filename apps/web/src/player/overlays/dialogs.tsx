import { counted, PLAY_ORDER_NAMES, type ReplayGainMode } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { Dialog } from '../../ui/dialog';
import { Checkbox, Select, type Option } from '../../ui/fields';
import { controls, ORDER_WORDS } from '../controls';
import { MOST_CROSSFADE_SECONDS } from '../preferences';
import { SHORTCUTS } from '../shortcuts';
import { Slider } from '../sliders';
import { canSetVolume } from '../speakers';
import { showDialog, update, usePlayerState } from '../store';

const GAIN_OPTIONS: Option<ReplayGainMode>[] = [
  { value: 'off', label: 'Off' },
  { value: 'track', label: 'By track: all equally loud' },
  { value: 'album', label: 'By album: quiet tracks stay quiet' },
];

const close = (): void => showDialog(null);

export function OrderDialog(): ReactNode {
  const order = usePlayerState((state) => state.order);
  return (
    <Dialog title="Play order" onClose={close}>
      <div className="order-choices" role="radiogroup" aria-label="Play order">
        {PLAY_ORDER_NAMES.map((name) => (
          <label key={name}>
            <input
              type="radio"
              name="order"
              checked={name === order}
              onChange={() => controls.setOrder(name)}
            />
            <span className="player-names">
              <span className="player-title">{ORDER_WORDS[name].label}</span>
              <span className="muted small">{ORDER_WORDS[name].about}</span>
            </span>
          </label>
        ))}
      </div>
    </Dialog>
  );
}

export function SettingsDialog(): ReactNode {
  const seconds = usePlayerState((state) => state.crossfadeSeconds);
  const gain = usePlayerState((state) => state.replayGain);
  const isQueueOnly = usePlayerState((state) => state.queueOnly);
  const length = seconds === 0 ? 'Off' : counted(seconds, 'second');
  return (
    <Dialog title="Playback settings" onClose={close}>
      <div className="field">
        <label htmlFor="crossfade">Crossfade: {length.toLowerCase()}</label>
        <Slider
          id="crossfade"
          aria-valuetext={length}
          disabled={!canSetVolume()}
          max={MOST_CROSSFADE_SECONDS}
          value={seconds}
          onChange={({ target }) => update(() => ({ crossfadeSeconds: target.valueAsNumber }))}
        />
        <p className="field-hint">
          Tracks that follow each other on an album are never faded. They play without a gap.
        </p>
      </div>
      <Select
        label="ReplayGain"
        hint="Evens out the loudness of files that have ReplayGain tags, and never so far that they distort."
        options={GAIN_OPTIONS}
        value={gain}
        disabled={!canSetVolume()}
        onChange={(replayGain) => update(() => ({ replayGain }))}
      />
      <Checkbox
        label="While music plays, picking a track adds it to the queue"
        checked={isQueueOnly}
        onChange={(queueOnly) => update(() => ({ queueOnly }))}
      />
      <p className="muted small">
        These apply to this device.
        {!canSetVolume() && ' It lets no page set the volume, so two of them are off.'}
      </p>
    </Dialog>
  );
}

export function ShortcutsDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={close}>
      <dl className="shortcuts">
        {SHORTCUTS.map(({ keys, does }) => (
          <div key={does}>
            <dt>{does}</dt>
            <dd>
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
