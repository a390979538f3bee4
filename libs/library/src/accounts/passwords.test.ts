import { verifyPassword } from './passwords';

test('a flood of password checks is refused beyond those that may wait', async () => {
  const cheap = '$scrypt$ln=4,r=1,p=1$c2FsdA$aGFzaA';
  const checks = Array.from({ length: 40 }, () =>
    verifyPassword('guess', cheap).catch((error) => error.kind),
  );
  const outcomes = await Promise.all(checks);
  expect(new Set(outcomes.slice(0, 16))).toEqual(new Set([false]));
  expect(new Set(outcomes.slice(17))).toEqual(new Set(['too-many']));
  expect(await verifyPassword('guess', cheap)).toBe(false);
});
