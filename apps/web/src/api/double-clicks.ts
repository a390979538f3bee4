let hasSentSinceClick = false;

/** The player's own requests are left out, since a quick second click on Next is meant. */
export function noteRequest({ method, url }: Request): void {
  if (method !== 'GET' && !/^\/api\/(player|plays)\b|\/position$/.test(new URL(url).pathname))
    hasSentSinceClick = true;
}

/** Once a click has sent a change, the rest of its double click does nothing, whatever has come under the pointer. */
export function ignoreSecondClicks(): void {
  const swallow = (event: MouseEvent): void => {
    if (event.type === 'click' && event.detail <= 1) hasSentSinceClick = false;
    if (event.detail <= 1 || !hasSentSinceClick) return;
    event.preventDefault();
    event.stopPropagation();
  };
  for (const type of ['mousedown', 'click', 'dblclick'] as const)
    addEventListener(type, swallow, { capture: true });
}
