import type { Environment } from '@ledgerline/library';
import { startGoogleStandIn } from '@ledgerline/testing';
import type { GoogleStandIn, StandInRequest, StandInTab } from '@ledgerline/testing';
import { Household } from './household.fixture';

export const TRACKS = {
  ant: { title: 'Ant', artist: 'Ada', genre: 'Pop', year: 1999 },
  bee: { title: 'Bee', artist: 'Ben', genre: 'Folk' },
  cat: { title: 'Cat', artist: 'Cy' },
};

export interface Scene {
  google: GoogleStandIn;
  /** An empty installation. */
  open(env?: Environment): Promise<Household>;
  /** An installation whose folder `Music`, with `TRACKS`, is in step with a new Sheet. */
  inStep(env?: Environment): Promise<{ home: Household; tab: StandInTab; folderId: string }>;
  /** Runs once, just before the next such request is applied. */
  justBefore(call: StandInRequest['call'], act: () => unknown): void;
}

/** Gives each test of a file an empty stand-in, and closes what the test opened. */
export function useStandIn(): Scene {
  const homes: Household[] = [];
  const scene = {
    async open(env) {
      const home = await Household.open(scene.google, env);
      homes.push(home);
      return home;
    },
    async inStep(env) {
      const home = await scene.open(env);
      const folderId = await home.addFolder('Music', TRACKS);
      await home.create();
      await home.sync();
      return { home, folderId, tab: home.sheet.tab('Music') };
    },
    justBefore(call, act) {
      const remove = scene.google.beforeRequest(async (request) => {
        if (request.call !== call) return;
        remove();
        await act();
      });
    },
  } as Scene;
  beforeAll(async () => void (scene.google = await startGoogleStandIn({ retryBaseMs: 1 })));
  afterEach(async () => {
    for (const home of homes.splice(0)) await home.library.close();
    scene.google.reset();
  });
  afterAll(() => scene.google.close());
  return scene;
}
