import { EDITABLE_FIELDS, hasRole, MAX_KEYWORD_LENGTH, TRACK_FIELDS } from '@ledgerline/domain';
import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useUser } from '../accounts/visitor';
import { api } from '../api/client';
import type { Track } from '../api/generated/openapi';
import { Loaded } from '../api/loaded';
import { useAction, useApi } from '../api/queries';
import { coverOfTrack, titleOf } from '../lists/listed-track';
import { Rating, StarButton } from '../marks/marks';
import { Button } from '../ui/button';
import { Cover } from '../ui/cover';
import { Dialog } from '../ui/dialog';
import { Field } from '../ui/fields';
import { formatAgo, formatBytes, formatClock, formatDate } from '../ui/format';
import { Tabs } from '../ui/page';
import { Badge } from '../ui/states';
import { History, textOfValue } from './history';

const TABS = [
  { value: 'details', label: 'Details' },
  { value: 'history', label: 'History' },
];

/** The other fields show in the heading, or in a form of their own. */
const LISTED = EDITABLE_FIELDS.filter(
  (field) => !['title', 'artist', 'album', 'year', 'compilation'].includes(field),
);

export function DetailsDialog({ trackId, onClose }: { trackId: string; onClose: () => void }): ReactNode {
  const query = useApi('/api/tracks/{id}', { id: trackId });
  const [tab, setTab] = useState('details');
  return (
    <Dialog title={query.data ? titleOf(query.data) : 'Track'} onClose={onClose}>
      <Tabs label="Show" tabs={TABS} value={tab} onChange={setTab} />
      {tab === 'history' ? (
        <History trackId={trackId} />
      ) : (
        <Loaded query={query}>{(track) => <Details track={track} />}</Loaded>
      )}
    </Dialog>
  );
}

function factsOf(track: Track): Record<string, string | number | null> {
  const { codec, bitrate, sampleRate, bitsPerSample, durationMs, size, playCount, lastPlayedAt } = track;
  const format = [
    codec?.toUpperCase(),
    bitrate && `${Math.round(bitrate / 1000)} kbit/s`,
    sampleRate && `${sampleRate / 1000} kHz`,
    bitsPerSample && `${bitsPerSample} bit`,
  ];
  return {
    ...Object.fromEntries(
      LISTED.map((field) => [TRACK_FIELDS[field].label, textOfValue(track[field] || null)]),
    ),
    Released: track.date ?? track.year,
    Length: durationMs && formatClock(durationMs),
    'Your plays': playCount && `${playCount}${lastPlayedAt ? `, last ${formatAgo(lastPlayedAt)}` : ''}`,
    Added: formatDate(track.addedAt),
    Format: format.filter(Boolean).join(' · '),
    Size: size && formatBytes(size),
    Location: track.location,
    'In that file': track.part && `From ${formatClock(track.part.startMs)}, by its CUE sheet`,
  };
}

function Details({ track }: { track: Track }): ReactNode {
  const marked = { of: 'tracks', id: track.id, name: titleOf(track) } as const;
  return (
    <>
      <div className="details-head">
        <Cover src={coverOfTrack(track, 320)} name={track.album ?? marked.name} size={88} />
        <div className="line-text">
          <span className="line-title truncate">{track.artist}</span>
          <span className="muted truncate">{track.album}</span>
          <span className="row">
            <Rating {...marked} rating={track.rating} />
            <StarButton {...marked} starred={track.starred} />
          </span>
        </div>
      </div>
      <dl className="facts">
        {Object.entries(factsOf(track))
          .filter(([, value]) => value)
          .map(([name, value]) => (
            <div key={name}>
              <dt className="muted">{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
      </dl>
      <Keywords track={track} />
    </>
  );
}

function Keywords({ track }: { track: Track }): ReactNode {
  const mayEdit = hasRole(useUser(), 'editor');
  const [text, setText] = useState('');
  const change = useAction(
    (words: { add?: string[]; remove?: string[] }) =>
      api.post('/api/keywords', { body: { trackIds: [track.id], ...words } }),
    {
      inline: true,
      onSuccess: (_answer, { add }) => add && setText(''),
    },
  );
  const add = (): void => void (text.trim() && change.mutate({ add: [text] }));
  return (
    <div className="row">
      {track.keywords.map((keyword) => (
        <Badge key={keyword} tone="accent">
          {keyword}
          {mayEdit && (
            <button
              type="button"
              className="keyword-remove"
              aria-label={`Remove the keyword ${keyword}`}
              onClick={() => change.mutate({ remove: [keyword] })}
            >
              <X />
            </button>
          )}
        </Badge>
      ))}
      {mayEdit && (
        <div className="row keyword-form">
          <Field
            className="grow"
            label="New keyword"
            hideLabel
            placeholder="New keyword"
            maxLength={MAX_KEYWORD_LENGTH}
            value={text}
            error={change.error?.message}
            onChange={setText}
            onKeyDown={(event) => event.key === 'Enter' && add()}
          />
          <Button disabled={!text.trim()} onClick={add}>
            Add
          </Button>
        </div>
      )}
    </div>
  );
}
