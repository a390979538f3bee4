import { formatSelection, messageOf, type Selection } from '@ledgerline/domain';
import { Sparkles } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { useUser } from '../accounts/visitor';
import type { Playlist } from '../api/generated/openapi';
import { Loaded } from '../api/loaded';
import { toastWithUndo, useAction, useApi } from '../api/queries';
import { pathTo } from '../lists/address';
import { useTypedQuery } from '../lists/search-box';
import { savePlaylist, SHARE_LABEL } from '../playlists/name-dialog';
import { describeTotals, FoundTracks, useTotals } from '../tracks/found-tracks';
import { Button } from '../ui/button';
import { Checkbox, Field } from '../ui/fields';
import { Page, Section } from '../ui/page';
import { EmptyState, Notice } from '../ui/states';
import { readStored, writeStored } from '../ui/storage';
import { conditionOf, groupOf, newRule, type Group } from './draft';
import { limitOf, OrderEditor, orderOf, type Order } from './order-editor';
import { GroupEditor } from './rule-editor';
import './smart-playlists.css';

export function PlaylistRulesPage({ id }: { id: string }): ReactNode {
  const query = useApi('/api/playlists/{id}', { id });
  return <Loaded query={query}>{(playlist) => <SmartPlaylistPage playlist={playlist} />}</Loaded>;
}

function read(rules: Group, order: Order): { selection?: Selection; fault?: string } {
  try {
    return { selection: { condition: conditionOf(rules), sort: order.sort, limit: limitOf(order) } };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

/** It outlasts a reload, or a look at another page, until it is saved or cancelled. */
interface Draft {
  name: string;
  shared: boolean;
  rules: Group;
  order: Order;
}

function draftOf(playlist: Playlist | undefined): Draft {
  const saved = playlist?.selection;
  return {
    name: playlist?.name ?? '',
    shared: playlist?.shared ?? false,
    rules: saved ? groupOf(saved.condition) : { match: 'all', parts: [newRule()] },
    order: orderOf(saved?.sort ?? [], saved?.limit),
  };
}

export function SmartPlaylistPage({ playlist }: { playlist?: Playlist }): ReactNode {
  const draftKey = `ledgerline.smart-draft.${useUser().id}.${playlist?.id ?? 'new'}`;
  const [draft, setDraft] = useState(
    () => (readStored('sessionStorage', draftKey) as Draft | undefined) ?? draftOf(playlist),
  );
  const { name, shared, rules, order } = draft;
  const change = (part: Partial<Draft>): void => {
    setDraft({ ...draft, ...part });
    writeStored('sessionStorage', draftKey, { ...draft, ...part });
  };
  const discard = (): void => writeStored('sessionStorage', draftKey, undefined);
  const { selection, fault } = read(rules, order);
  const preview = useTypedQuery(selection ? formatSelection(selection) : '');
  const filter = { q: preview.query };
  const totals = useTotals(filter);
  const save = useAction(() => savePlaylist(playlist, { name, shared, selection }), {
    inline: true,
    onSuccess({ id, batch }) {
      discard();
      navigate(pathTo.playlist(id), { replace: true });
      if (playlist) toastWithUndo(`Saved ${name}`, batch);
    },
  });
  const unreadable = fault ?? preview.fault;
  const problem = unreadable ?? save.error?.message;
  return (
    <Page
      title={playlist ? 'Edit smart playlist' : 'New smart playlist'}
      subtitle="It fills itself, and keeps up as your library and your listening change."
    >
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate();
        }}
      >
        <Field
          className="rule-name"
          label="Name"
          required
          value={name}
          onChange={(name) => change({ name })}
        />
        <GroupEditor part={rules} onChange={(rules) => change({ rules })} />
        <OrderEditor order={order} onChange={(order) => change({ order })} />
        <Checkbox label={SHARE_LABEL} checked={shared} onChange={(shared) => change({ shared })} />
        {problem && <Notice tone="danger">{problem}</Notice>}
        <div className="row rule-foot">
          <strong className="numeric" role="status" aria-label="Matches">
            {totals && !unreadable && describeTotals(totals)}
          </strong>
          <Link
            href={playlist ? pathTo.playlist(playlist.id) : '/playlists'}
            className="button button-secondary"
            onClick={discard}
          >
            Cancel
          </Link>
          <Button type="submit" variant="primary" busy={save.isPending} disabled={!selection}>
            Save
          </Button>
        </div>
      </form>
      {!unreadable && (
        <Section title="Preview">
          <FoundTracks
            name={name || 'Preview'}
            filter={filter}
            empty={<EmptyState icon={Sparkles} title="No track fits these rules" />}
          />
        </Section>
      )}
    </Page>
  );
}
