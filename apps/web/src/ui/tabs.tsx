import type { ReactNode } from 'react';
import type { Option } from './fields';

export interface TabsProps<Value extends string> {
  label: string;
  tabs: readonly Option<Value>[];
  value: Value;
  onChange: (value: Value) => void;
}

export function Tabs<Value extends string>({ label, tabs, value, onChange }: TabsProps<Value>): ReactNode {
  return (
    <div className="tabs" role="tablist" aria-label={label}>
      {tabs.map((tab, index) => (
        <button
          key={tab.value}
          type="button"
          role="tab"
          aria-selected={tab.value === value}
          tabIndex={tab.value === value ? 0 : -1}
          onClick={() => onChange(tab.value)}
          onKeyDown={(event) => {
            const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
            if (step === undefined) return;
            event.preventDefault();
            const next =
              event.currentTarget.parentElement?.children[(index + step + tabs.length) % tabs.length];
            if (!(next instanceof HTMLElement)) return;
            next.focus();
            next.click();
          }}
        >
          {tab.label}
        </button>
      ))}
    </div>
  );
}
