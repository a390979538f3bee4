import type { QueryField, SelectionLimit, SortTerm } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { Field, Select, type Option } from '../ui/fields';
import { FIELD_OPTIONS } from './rule-editor';

export interface Order {
  /** Only the first term is edited. Any others are kept. */
  sort: SortTerm[];
  /** As typed; blank for no limit. */
  amount: string;
  unit: SelectionLimit['unit'];
}

const SCALES = { tracks: 1, seconds: 60, bytes: 1_000_000 } as const;

const UNITS: Option<Order['unit']>[] = [
  { value: 'tracks', label: 'tracks' },
  { value: 'seconds', label: 'minutes' },
  { value: 'bytes', label: 'megabytes' },
];

const DIRECTIONS = [
  { value: 'up', label: 'Lowest first' },
  { value: 'down', label: 'Highest first' },
];

export function orderOf(sort: SortTerm[], limit: SelectionLimit | undefined): Order {
  return {
    sort,
    unit: limit?.unit ?? 'tracks',
    amount: limit ? String(limit.value / SCALES[limit.unit]) : '',
  };
}

export function limitOf({ amount, unit }: Order): SelectionLimit | undefined {
  const value = Math.round(Number(amount) * SCALES[unit]);
  return value > 0 ? { unit, value } : undefined;
}

export function OrderEditor({
  order,
  onChange,
}: {
  order: Order;
  onChange: (order: Order) => void;
}): ReactNode {
  const [first, ...others] = order.sort;
  const offered: Option<QueryField>[] = FIELD_OPTIONS.filter(({ value }) => value !== 'keyword');
  const unlisted =
    first && !offered.some(({ value }) => value === first.field)
      ? [{ value: first.field, label: first.field }]
      : [];
  const sortBy = (field: QueryField | '', descending = first?.descending ?? false): void =>
    onChange({ ...order, sort: field ? [{ field, descending }, ...others] : [] });
  return (
    <div className="rule-order">
      <Select<QueryField | ''>
        label="Order by"
        options={[{ value: '', label: 'Artist and album' }, ...offered, ...unlisted]}
        value={first?.field ?? ''}
        onChange={sortBy}
      />
      <Select
        label="Direction"
        options={DIRECTIONS}
        disabled={!first}
        value={first?.descending ? 'down' : 'up'}
        onChange={(direction) => sortBy(first?.field ?? '', direction === 'down')}
      />
      <Field
        label="Limit"
        type="number"
        min={0}
        step="any"
        placeholder="None"
        value={order.amount}
        onChange={(amount) => onChange({ ...order, amount })}
      />
      <Select
        label="Counted in"
        options={UNITS}
        value={order.unit}
        onChange={(unit) => onChange({ ...order, unit })}
      />
    </div>
  );
}
