import { useEffect, useState } from 'react';
import { request, urlOf } from './client';
import { queryClient, refreshQueries } from './queries';

const SHORTEST_PAUSE_MS = 150;
const LONGEST_PAUSE_MS = 4000;
const RECONNECT_MS = 3000;

const CHANGE = /^event: /m;
const NEW_RIGHTS = /^: rights changed$/m;

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Runs the task soon after a lone call, and ever less often while calls keep coming, as in a scan. */
function throttled(task: () => Promise<void>): () => void {
  let wanted = false;
  let running = false;
  async function run(): Promise<void> {
    running = true;
    for (let ms = SHORTEST_PAUSE_MS; ; ms = Math.min(ms * 2, LONGEST_PAUSE_MS)) {
      await pause(ms);
      if (!wanted) break;
      wanted = false;
      await task();
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void run();
  };
}

const refreshSoon = throttled(refreshQueries);

/** What was kept for later, such as the player's next tracks, may be out of reach and must not show again. */
function followNewRights(): void {
  queryClient.removeQueries({ type: 'inactive' });
  void queryClient.invalidateQueries();
}

/** Not `EventSource`, which hears only the event types that it is told of. */
async function readFeed(signal: AbortSignal, onOpen: () => void): Promise<void> {
  const { body } = await request(urlOf('/api/events'), { signal });
  if (!body) return;
  onOpen();
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const text = unfinished + part.value;
    const end = text.lastIndexOf('\n') + 1;
    const lines = text.slice(0, end);
    if (NEW_RIGHTS.test(lines)) followNewRights();
    else if (CHANGE.test(lines)) refreshSoon();
    unfinished = text.slice(end);
  }
}

/** Keeps the queries on the screen up to date, and tells whether the server can be reached. */
export function useLiveUpdates(): boolean {
  const [reachable, setReachable] = useState(true);
  useEffect(() => {
    let following = new AbortController();
    async function follow(signal: AbortSignal): Promise<void> {
      while (!signal.aborted) {
        let opened = false;
        await readFeed(signal, () => {
          opened = true;
          setReachable(true);
          // The feed starts at the end of the log, so what came before it opened is fetched afresh.
          refreshSoon();
        }).catch(() => undefined);
        if (!opened && !signal.aborted) setReachable(false);
        await pause(RECONNECT_MS);
      }
    }
    // A browser allows few connections to one host, so a hidden tab gives its own back.
    function followWhileVisible(): void {
      following.abort();
      following = new AbortController();
      if (!document.hidden) void follow(following.signal);
    }
    followWhileVisible();
    document.addEventListener('visibilitychange', followWhileVisible);
    return () => {
      document.removeEventListener('visibilitychange', followWhileVisible);
      following.abort();
    };
  }, []);
  return reachable;
}
