import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../ui/button';
import { Field, Select, type Option } from '../ui/fields';
import { newRule, type Group, type Rule } from './draft';
import { operatorsOf, RULE_FIELDS, type RuleField } from './rule-fields';

interface EditorProps<Part> {
  part: Part;
  onChange: (part: Part) => void;
  onRemove?: () => void;
}

export const FIELD_OPTIONS = Object.entries(RULE_FIELDS).map(([value, { label }]) => ({
  value: value as RuleField,
  label,
}));

const FIELDS: Option<Rule['field']>[] = [...FIELD_OPTIONS, { value: 'query', label: 'Search words' }];

const MATCHES: Option<Group['match']>[] = [
  { value: 'all', label: 'all of these' },
  { value: 'any', label: 'any of these' },
  { value: 'none', label: 'none of these' },
];

export function GroupEditor({ part: group, onChange, onRemove }: EditorProps<Group>): ReactNode {
  const { match, parts } = group;
  const setParts = (next: Group['parts']): void => onChange({ match, parts: next });
  return (
    <div className="rule-group" role="group" aria-label={onRemove ? 'Group of rules' : 'Rules'}>
      <div className="row">
        <span>{onRemove ? 'Fit' : 'Tracks that fit'}</span>
        <Select
          label="How many rules must fit"
          hideLabel
          options={MATCHES}
          value={match}
          onChange={(value) => onChange({ match: value, parts })}
        />
        {onRemove && (
          <IconButton className="rule-remove" icon={X} label="Remove this group" onClick={onRemove} />
        )}
      </div>
      {parts.map((part, index) => {
        const editing = {
          onChange: (next: Rule | Group) => setParts(parts.with(index, next)),
          onRemove: () => (onRemove && parts.length === 1 ? onRemove() : setParts(parts.toSpliced(index, 1))),
        };
        return 'parts' in part ? (
          <GroupEditor key={index} part={part} {...editing} />
        ) : (
          <RuleEditor key={index} part={part} {...editing} />
        );
      })}
      <div className="row">
        <Button small icon={Plus} onClick={() => setParts([...parts, newRule()])}>
          Add rule
        </Button>
        <Button
          small
          variant="ghost"
          icon={Plus}
          onClick={() => setParts([...parts, { match: match === 'all' ? 'any' : 'all', parts: [newRule()] }])}
        >
          Add group
        </Button>
      </div>
    </div>
  );
}

function RuleEditor({ part: rule, onChange, onRemove }: EditorProps<Rule>): ReactNode {
  const { field, operator, value } = rule;
  const operators = field === 'query' ? [] : operatorsOf(field);
  const inputOf = (name: string): (typeof operators)[number]['input'] =>
    operators.find(({ label }) => label === name)?.input;
  const input = field === 'query' ? { type: 'text', unit: undefined } : inputOf(operator);
  const setOperator = (next: string): void =>
    onChange({ field, operator: next, value: inputOf(next)?.type === input?.type ? value : '' });
  return (
    <div className="rule">
      <Select
        label="Field"
        hideLabel
        options={FIELDS}
        value={field}
        onChange={(next) => onChange(newRule(next))}
      />
      {operators.length > 0 && (
        <Select
          label="Condition"
          hideLabel
          options={operators.map(({ label }) => ({ value: label, label }))}
          value={operator}
          onChange={setOperator}
        />
      )}
      {input && (
        <div className="rule-value">
          <Field
            className="grow"
            label="Value"
            hideLabel
            required
            type={input.type}
            {...(input.type === 'number' && { min: 0, step: 'any' })}
            value={value}
            onChange={(next) => onChange({ ...rule, value: next })}
          />
          {input.unit && <span className="muted">{input.unit}</span>}
        </div>
      )}
      <IconButton className="rule-remove" icon={X} label="Remove this rule" onClick={onRemove} />
    </div>
  );
}
