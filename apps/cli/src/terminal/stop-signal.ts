/** Aborts at the first SIGINT or SIGTERM, so the work can wind down. */
export function onStopSignal(reason?: Error): AbortSignal {
  const stop = new AbortController();
  let askedAt = 0;
  const onSignal = (): void => {
    // One Ctrl-C reaches us twice under npm, which passes it on. A later one means "now".
    if (askedAt > 0 && Date.now() - askedAt > 1000) process.exit(1);
    askedAt ||= Date.now();
    stop.abort(reason);
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return stop.signal;
}
