import { counted, type DateOrder } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ImportSummary } from '../api/routes';
import { pathTo } from '../lists/address';
import { Gradually, Lines, Stats } from '../ui/display';
import { Field, Select } from '../ui/fields';

/** What a file cannot always tell of itself. Empty text leaves it to the server. */
export interface Reading {
  encoding: string;
  ratingScale: string;
  dates: DateOrder | '';
}

export const DETECTED: Reading = { encoding: '', ratingScale: '', dates: '' };

const SCALES = ['5', '10', '100', '255', '1'].map((best) => ({ value: best, label: best }));
const AS_DETECTED = { value: '', label: 'As the file shows' } as const;
const OUTCOMES = {
  created: ['will be created', 'was created'],
  updated: ['will be updated', 'was updated'],
  unchanged: ['is here already', 'was here already'],
};

export function queryOfReading({ encoding, ratingScale, dates }: Reading): {
  encoding?: string;
  ratingScale?: number;
  dates?: DateOrder;
} {
  return {
    encoding: encoding.trim() || undefined,
    ratingScale: Number(ratingScale) || undefined,
    dates: dates || undefined,
  };
}

export function ReadingFields({
  value,
  onChange,
}: {
  value: Reading;
  onChange: (reading: Reading) => void;
}): ReactNode {
  return (
    <>
      <Select
        label="The best rating"
        options={[AS_DETECTED, ...SCALES]}
        value={value.ratingScale}
        onChange={(ratingScale) => onChange({ ...value, ratingScale })}
      />
      <Select<Reading['dates']>
        label="Dates such as 01/02/2024"
        options={[AS_DETECTED, { value: 'dmy', label: 'Day first' }, { value: 'mdy', label: 'Month first' }]}
        value={value.dates}
        onChange={(dates) => onChange({ ...value, dates })}
      />
      <Field
        label="Encoding"
        hint="Only if the letters come out wrong, such as windows-1250."
        value={value.encoding}
        onChange={(encoding) => onChange({ ...value, encoding })}
      />
    </>
  );
}

/** What an import did, or would do. Playlists are linked only where they are the reader's own. */
export function ImportReport({ summary, linked }: { summary: ImportSummary; linked?: boolean }): ReactNode {
  const { dryRun, matched, added, updated, listening, skipped, playlists, users, unmatched, awaited } =
    summary;
  const changes = { Added: added, 'Dated or named': updated, 'Rated or played': listening };
  const changed = Object.entries(changes).filter(([, count]) => count > 0);
  const isIdle = changed.length === 0 && playlists.every(({ outcome }) => outcome === 'unchanged');
  return (
    <>
      <Stats values={{ Matched: matched, 'Left out': skipped, ...Object.fromEntries(changed) }} />
      {isIdle && <p>{dryRun ? 'There is nothing new in it.' : 'There was nothing new in it.'}</p>}
      {users.length > 0 && (
        <Lines
          lines={users.map(
            ({ name, givenTo }) => `${name}: ${givenTo === null ? 'not imported' : `for ${givenTo}`}`,
          )}
        />
      )}
      <Gradually items={playlists}>
        {(shown) =>
          shown.map(({ id, name, outcome, tracks }, index) => (
            <p key={index}>
              {linked && !dryRun ? <Link href={pathTo.playlist(id)}>{name}</Link> : <strong>{name}</strong>}{' '}
              {OUTCOMES[outcome][dryRun ? 0 : 1]}
              {tracks === null
                ? ', as a smart playlist'
                : outcome !== 'unchanged' && `, with ${counted(tracks, 'track')}`}
              .
            </p>
          ))
        }
      </Gradually>
      <Notes title="What is left out" notes={unmatched} />
      <Notes title="Kept as missing until a scan finds the files" notes={awaited} />
    </>
  );
}

function Notes({ title, notes }: { title: string; notes: ImportSummary['unmatched'] }): ReactNode {
  const lines = notes.map(({ line, text, reason }) =>
    [line && `Line ${line}`, text, reason].filter(Boolean).join(': '),
  );
  return (
    notes.length > 0 && (
      <>
        <strong>{title}</strong>
        <Lines lines={lines} />
      </>
    )
  );
}
