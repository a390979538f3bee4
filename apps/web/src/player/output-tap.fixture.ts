import type { Page } from 'playwright-core';

const TAP_RATE = 48_000;

/** It runs on the audio thread, so a busy page loses no sample. */
const RECORDER = `registerProcessor('recorder', class extends AudioWorkletProcessor {
  block = new Float32Array(128 * 32);
  filled = 0;
  process([[samples = new Float32Array(128)]]) {
    this.block.set(samples, this.filled);
    this.filled = (this.filled + 128) % this.block.length;
    if (this.filled === 0) this.port.postMessage(this.block);
    return true;
  }
});`;

/**
 * Sends every element that plays, and every node that is connected to the speakers, through the recorder.
 * Playing waits until the element holds `heldUntil` seconds without a hole.
 */
const TAP = `{
  const context = new AudioContext({ sampleRate: ${TAP_RATE}, latencyHint: 'playback' });
  const mix = context.createGain();
  const sources = new Map();
  const { connect } = AudioNode.prototype;
  const { play } = HTMLMediaElement.prototype;
  const sourceOf = (element) => {
    if (!sources.has(element)) sources.set(element, new MediaElementAudioSourceNode(context, { mediaElement: element }));
    return sources.get(element);
  };
  window.recorded = [];
  window.stoppedAt = [];
  window.heldUntil = 0;
  window.sounding = () => [...sources.keys()].filter(({ paused }) => !paused);
  window.isTapped = context.audioWorklet
    .addModule(URL.createObjectURL(new Blob([${JSON.stringify(RECORDER)}], { type: 'text/javascript' })))
    .then(() => {
      const recorder = new AudioWorkletNode(context, 'recorder');
      recorder.port.onmessage = ({ data }) => recorded.push(data);
      connect.call(mix, recorder);
      connect.call(recorder, context.destination);
    });
  HTMLMediaElement.prototype.play = function () {
    if (!sources.has(this)) {
      sourceOf(this).connect(mix);
      for (const type of ['pause', 'seeking', 'emptied', 'ended'])
        this.addEventListener(type, () => stoppedAt.push(this.currentTime), { capture: true });
    }
    const { buffered } = this;
    if (heldUntil > (buffered.length && buffered.end(0)))
      return new Promise((resolve) => setTimeout(resolve, 20)).then(() => this.play());
    if (heldUntil) [heldUntil, stoppedAt] = [0, []];
    return play.call(this);
  };
  AudioNode.prototype.connect = function (to) {
    return connect.call(this, to === context.destination ? mix : to);
  };
  context.createMediaElementSource = (element) => (sourceOf(element).disconnect(), sourceOf(element));
  window.AudioContext = function () { return context; };
  // The page gets no more than it would on a plain-HTTP address.
  for (const name of ['AudioDecoder', 'EncodedAudioChunk', 'AudioData']) delete window[name];
  delete BaseAudioContext.prototype.audioWorklet;
}`;

export async function tapOutput(page: Page): Promise<void> {
  // The page's own policy allows no worklet from a blob.
  const session = await page.context().newCDPSession(page);
  await session.send('Page.enable');
  await session.send('Page.setBypassCSP', { enabled: true });
  await page.addInitScript(TAP);
}

/** The left channel of all that the page has put out. */
export async function takeOutput(page: Page): Promise<Float32Array> {
  const blocks = await page.evaluate<number>('recorded.length');
  await page.waitForFunction(
    `recorded.length > ${blocks + 4} && recorded.slice(-4).every((block) => !block.some(Boolean))`,
  );
  const encoded = await page.evaluate<string>(
    'new Blob(recorded.splice(0)).bytes().then((bytes) => new Promise((resolve) => {' +
      'const reader = new FileReader(); reader.onload = () => resolve(reader.result); reader.readAsDataURL(new Blob([bytes])) }))',
  );
  const bytes = Uint8Array.from(Buffer.from(encoded.slice(encoded.indexOf(',') + 1), 'base64'));
  return new Float32Array(bytes.buffer);
}

/** Above the ringing at the edge of a dropout, and below the quietest tone. */
const LEAST_CREST = 0.125;

/** The height of each half wave of a tone. The silence that a starved machine puts in adds none and takes none. */
export function crestsOf(samples: Float32Array): number[] {
  const crests: number[] = [];
  let sign = 0;
  for (const sample of samples.filter((value) => Math.abs(value) > LEAST_CREST)) {
    const highest = Math.sign(sample) === sign ? crests.pop() : 0;
    crests.push(Math.max(highest ?? 0, Math.abs(sample)));
    sign = Math.sign(sample);
  }
  return crests;
}
