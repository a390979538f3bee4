import { MAX_RATING } from '@ledgerline/domain';
import { Star } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { api } from '../api/client';
import { refreshQueries } from '../api/queries';
import { IconButton } from '../ui/button';
import { classes } from '../ui/format';
import { toastError } from '../ui/toast';
import './marks.css';

export interface Marked {
  of: 'tracks' | 'albums' | 'artists';
  id: string;
  name: string;
}

/** Shows a choice at once, and goes back to the server's word when that has come. */
function useChoice<Value>(
  saved: Value,
  save: (value: Value) => Promise<unknown>,
): [Value, (value: Value) => void] {
  const [pending, setPending] = useState<{ value: Value } | null>(null);
  const choose = (value: Value): void => {
    const choice = { value };
    setPending(choice);
    void save(value)
      .then(refreshQueries, toastError)
      .then(() => setPending((latest) => (latest === choice ? null : latest)));
  };
  return [pending ? pending.value : saved, choose];
}

export function saveStar({ of, id }: Omit<Marked, 'name'>, starred: boolean): Promise<unknown> {
  const route = `/api/${of}/{id}/star` as const;
  return starred ? api.put(route, { id }) : api.delete(route, { id });
}

export function StarButton({
  name,
  starred,
  small,
  ...marked
}: Marked & { starred: boolean; small?: boolean }): ReactNode {
  const [shown, choose] = useChoice(starred, (value) => saveStar(marked, value));
  return (
    <IconButton
      className="star"
      small={small}
      icon={Star}
      label={`Star ${name}`}
      aria-pressed={shown}
      onClick={() => choose(!shown)}
    />
  );
}

const NOTES = Array.from({ length: MAX_RATING }, (_, index) => index + 1);

/** Five note heads. Choosing the present rating clears it. */
export function Rating({ of, id, name, rating }: Marked & { rating: number | null }): ReactNode {
  const [shown, choose] = useChoice(Math.round(rating ?? 0), (value) =>
    api.put(`/api/${of}/{id}/rating`, { id, body: { rating: value } }),
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    const [less, more] = [shown - 1, shown + 1];
    const next = {
      ArrowLeft: less,
      ArrowDown: less,
      ArrowRight: more,
      ArrowUp: more,
      Home: 0,
      End: MAX_RATING,
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    if (next >= 0 && next <= MAX_RATING) choose(next);
  };
  return (
    <span
      className="rating"
      role="slider"
      tabIndex={0}
      aria-label={`Rating of ${name}`}
      aria-valuemin={0}
      aria-valuemax={MAX_RATING}
      aria-valuenow={shown}
      aria-valuetext={shown ? `${shown} of ${MAX_RATING}` : 'Not rated'}
      onKeyDown={onKeyDown}
    >
      {NOTES.map((note) => (
        <span
          key={note}
          className={classes(note <= shown && 'rating-on')}
          title={note === shown ? 'Clear the rating' : `Rate ${note} of ${MAX_RATING}`}
          onClick={() => choose(note === shown ? 0 : note)}
        />
      ))}
    </span>
  );
}

/** With its label, for the top of a page. */
export function OwnRating(props: Marked & { rating: number | null }): ReactNode {
  return (
    <span className="row small">
      <span aria-hidden>Your rating</span>
      <Rating {...props} />
    </span>
  );
}
