import { counted, EDITABLE_FIELDS, parseFieldValue, TRACK_FIELDS, unique } from '@ledgerline/domain';
import type { FieldSection, MetadataField } from '@ledgerline/domain';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api } from '../api/client';
import type { Track } from '../api/generated/openapi';
import { toastWithUndo, useAction } from '../api/queries';
import { titleOf } from '../lists/listed-track';
import { useSettled } from '../ui/browser';
import { FormDialog } from '../ui/dialog';
import { Field, Select } from '../ui/fields';
import { Notice } from '../ui/states';
import { Changes, textOfValue } from './history';

type Typed = Partial<Record<MetadataField, string>>;

const SECTION_TITLES: Readonly<Record<FieldSection, string>> = {
  release: 'Release',
  work: 'Work and mood',
  sorting: 'Sort names',
  identifiers: 'MusicBrainz ids and ISRC',
};
const fieldsIn = (section: string | undefined): MetadataField[] =>
  EDITABLE_FIELDS.filter((field) => TRACK_FIELDS[field].section === section);
const CREDITS: readonly MetadataField[] = ['artist', 'albumArtist'];
const PREVIEWED = 20;
const SEVERAL = 'Several values';

function faultOf(field: MetadataField, text: string | undefined): string | null {
  const parsed = parseFieldValue(field, text ?? null);
  return parsed.valid ? null : `${parsed.reason.replace(field, TRACK_FIELDS[field].label)}.`;
}

function isSendable(typed: Typed): boolean {
  return Object.keys(typed).length > 0 && EDITABLE_FIELDS.every((field) => !faultOf(field, typed[field]));
}

interface EditDialogProps {
  tracks: readonly Track[];
  /** For all of an artist's tracks, where one value for each would drop co-artists and split compilations. */
  keepsCredits?: boolean;
  onClose: () => void;
}

/** Only the fields that are touched are sent, so the others keep each track's own value. */
export function EditDialog({ tracks, keepsCredits, onClose }: EditDialogProps): ReactNode {
  const ids = unique(tracks.map((track) => track.id));
  const [typed, setTyped] = useState<Typed>({});
  const save = useAction(() => api.post('/api/bulk-edit', { body: { ids, fields: typed, limit: 0 } }), {
    inline: true,
    onSuccess({ changed, batch }) {
      onClose();
      toastWithUndo(changed > 0 ? `Edited ${counted(changed, 'track')}` : 'Nothing needed changing', batch);
    },
  });

  /** What a closed section holds, so that neither a value nor a mistake in it goes unseen. */
  function glanceAt(fields: readonly MetadataField[]): string {
    const faulty = fields.find((field) => faultOf(field, typed[field]));
    if (faulty) return `Check ${TRACK_FIELDS[faulty].label.toLowerCase()}`;
    const changed = fields.filter((field) => field in typed).length;
    const filled = fields.filter((field) => tracks.some((track) => track[field])).length;
    return [filled > 0 && `${filled} filled`, changed > 0 && `${changed} changed`].filter(Boolean).join(', ');
  }

  function input(field: MetadataField): ReactNode {
    const [first = '', ...others] = unique(tracks.map((track) => textOfValue(track[field])));
    const isMixed = others.length > 0;
    const text = typed[field];
    const set = (value: string | undefined): void => {
      const { [field]: _replaced, ...rest } = typed;
      setTyped(value === undefined || (!isMixed && value === first) ? rest : { ...rest, [field]: value });
    };
    const row = TRACK_FIELDS[field];
    const shared = {
      label: row.label,
      className: `tag-${row.type} tag-${field}`,
      value: text ?? (isMixed ? '' : first),
    };
    if (row.type === 'flag') {
      const options = [
        ...(isMixed ? [{ value: '', label: SEVERAL }] : []),
        { value: 'no', label: 'No' },
        { value: 'yes', label: 'Yes' },
      ];
      return (
        <Select key={field} {...shared} options={options} onChange={(value) => set(value || undefined)} />
      );
    }
    const mixedHint = (
      <button type="button" className="tag-reset" onClick={() => set(text === undefined ? '' : undefined)}>
        {text === undefined ? 'Clear on all' : 'Leave as they are'}
      </button>
    );
    return (
      <Field
        key={field}
        {...shared}
        placeholder={isMixed && text === undefined ? SEVERAL : undefined}
        inputMode={row.type === 'number' ? 'numeric' : undefined}
        hint={
          isMixed ? mixedHint : 'isList' in row && text !== undefined && 'Put a semicolon between several.'
        }
        error={faultOf(field, text)}
        onChange={set}
      />
    );
  }

  return (
    <FormDialog
      wide
      title={ids.length > 1 ? `Edit ${counted(ids.length, 'track')}` : 'Edit tags'}
      submitLabel="Save"
      action={save}
      disabled={!isSendable(typed)}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      {keepsCredits && <Notice>To change the artist's name, choose Rename artist.</Notice>}
      <div className="tag-fields">
        {fieldsIn(undefined)
          .filter((field) => !(keepsCredits && CREDITS.includes(field)))
          .map(input)}
      </div>
      <div>
        {Object.entries(SECTION_TITLES).map(([section, title]) => (
          <details key={section} className="tag-section">
            <summary>
              {title} <span className="muted small">{glanceAt(fieldsIn(section))}</span>
            </summary>
            <div className="tag-fields">{fieldsIn(section).map(input)}</div>
          </details>
        ))}
      </div>
      <Preview ids={ids} typed={typed} />
    </FormDialog>
  );
}

function Preview({ ids, typed }: { ids: string[]; typed: Typed }): ReactNode {
  const fields = useSettled(typed, 300);
  const { data, error } = useQuery({
    queryKey: ['edit preview', ids, fields],
    queryFn: () => api.post('/api/bulk-edit', { body: { ids, fields, dryRun: true, limit: PREVIEWED } }),
    enabled: isSendable(fields),
    placeholderData: keepPreviousData,
    gcTime: 0,
    meta: { live: false },
  });
  if (error) return <Notice tone="danger">{error.message}</Notice>;
  if (!data || !isSendable(typed)) {
    return (
      <p className="muted small">
        An edit changes the library and the Sheet, never the files, and can be undone.
      </p>
    );
  }
  return (
    <section className="edit-preview" aria-label="Preview">
      <h3 aria-live="polite">
        {data.changed.toLocaleString('en')} of {counted(data.matched, 'track')} will change
      </h3>
      {data.tracks.map((track) => (
        <div key={track.id}>
          {ids.length > 1 && <div className="line-title truncate">{titleOf(track)}</div>}
          <Changes {...track} />
        </div>
      ))}
      {data.changed > data.tracks.length && (
        <p className="muted">and {counted(data.changed - data.tracks.length, 'other')}</p>
      )}
    </section>
  );
}
