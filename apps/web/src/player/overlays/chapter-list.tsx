import type { Chapter } from '@ledgerline/domain';
import { useEffect, useRef, type ReactNode } from 'react';
import { formatClock } from '../../ui/format';
import { useChapterIndex } from '../chapters';
import { controls } from '../controls';

export function ChapterList({ chapters }: { chapters: readonly Chapter[] }): ReactNode {
  const list = useRef<HTMLOListElement>(null);
  const current = useChapterIndex(chapters);
  useEffect(() => {
    list.current?.children[current]?.scrollIntoView({ block: 'nearest' });
  }, [current]);
  return (
    <ol ref={list} className="chapters" aria-label="Chapters">
      {chapters.map(({ title, startMs }, index) => (
        <li key={startMs}>
          <button
            type="button"
            aria-current={index === current || undefined}
            onClick={() => controls.seekTo(startMs)}
          >
            <span className="truncate" dir="auto">
              {title}
            </span>
            <span className="muted small">{formatClock(startMs)}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}
