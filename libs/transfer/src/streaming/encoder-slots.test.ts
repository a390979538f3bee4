import { EncoderSlots } from './encoder-slots';

const never = new AbortController().signal;

test('those over the cap are served in turn, but for one who has left', async () => {
  const [slots, leaving, served] = [new EncoderSlots(), new AbortController(), []];
  await slots.take(1, never);
  const left = slots.take(1, leaving.signal);
  const others = ['second', 'third'].map((name) => slots.take(1, never).then(() => served.push(name)));
  leaving.abort(new Error('Left'));
  await expect(left).rejects.toThrow('Left');
  slots.release();
  await others[0];
  expect(served).toEqual(['second']);
  slots.release();
  await others[1];
  expect(served).toEqual(['second', 'third']);
});

test('a long wait is refused, and a long line at once', async () => {
  const busy = { kind: 'unavailable', message: expect.stringContaining('Every encoder is busy') };
  const [impatient, patient, leaving] = [new EncoderSlots(1), new EncoderSlots(), new AbortController()];
  await impatient.take(1, never);
  await expect(impatient.take(1, never)).rejects.toMatchObject(busy);

  const line = Promise.allSettled(Array.from({ length: 33 }, () => patient.take(1, leaving.signal)));
  await expect(patient.take(1, never)).rejects.toMatchObject(busy);
  leaving.abort();
  await line;
});
