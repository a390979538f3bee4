import { userActor } from '@ledgerline/domain';
import { requireRole } from '@ledgerline/library';
import { addStation, listStations, removeStation } from '@ledgerline/sources';
import type { Entry } from '@ledgerline/sources';
import type { Call, Endpoints } from './call';
import { notFound } from './failures';

export const RADIO: Endpoints = {
  async getInternetRadioStations({ store }) {
    const internetRadioStation = (await listStations(store)).map(({ id, title, location, homePage }) => ({
      id,
      name: title ?? location,
      streamUrl: location,
      homePageUrl: homePage ?? undefined,
    }));
    return { internetRadioStations: { internetRadioStation } };
  },

  async createInternetRadioStation(call) {
    requireRole(call.user, 'editor');
    await putStation(call);
  },

  /** A station is known by its address, so a new address makes a new station in place of the old. */
  async updateInternetRadioStation(call) {
    const { store, user, parameters } = call;
    requireRole(user, 'editor');
    const id = parameters.required('id');
    const old = (await listStations(store)).find((station) => station.id === id);
    if (!old) throw notFound('station', id);
    const station = await putStation(call, old.genre ?? undefined);
    if (station.id !== id) await removeStation(store, userActor(user.id), id);
  },

  async deleteInternetRadioStation({ store, user, parameters }) {
    requireRole(user, 'editor');
    await removeStation(store, userActor(user.id), parameters.required('id'));
  },
};

async function putStation({ store, user, parameters }: Call, genre?: string): Promise<Entry> {
  const { station } = await addStation(store, userActor(user.id), {
    url: parameters.required('streamUrl'),
    title: parameters.required('name'),
    homePage: parameters.optional('homepageUrl'),
    genre,
  });
  return station;
}
