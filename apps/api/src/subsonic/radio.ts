import { addStation, listStations, removeStation } from '@ledgerline/sources';
import type { LibraryItem } from '@ledgerline/sources';
import type { Call, Endpoints } from './call';
import { noSuch } from './failures';

export const RADIO: Endpoints = {
  async getInternetRadioStations({ library, caller }) {
    const internetRadioStation = (await listStations(library, caller)).map(
      ({ id, title, location, homePage }) => ({
        id,
        name: title ?? location,
        streamUrl: location,
        homePageUrl: homePage ?? undefined,
      }),
    );
    return { internetRadioStations: { internetRadioStation } };
  },

  async createInternetRadioStation(call) {
    await putStation(call);
  },

  /** A station is known by its address, so a new address makes a new station in place of the old. */
  async updateInternetRadioStation(call) {
    const { library, caller, parameters } = call;
    const id = parameters.required('id');
    const old = (await listStations(library, caller)).find((station) => station.id === id);
    if (!old) throw noSuch('station', id);
    const station = await putStation(call, old.genre ?? undefined);
    if (station.id !== id) await removeStation(library, caller, id);
  },

  async deleteInternetRadioStation({ library, caller, parameters }) {
    await removeStation(library, caller, parameters.required('id'));
  },
};

async function putStation({ library, caller, parameters }: Call, genre?: string): Promise<LibraryItem> {
  const { station } = await addStation(library, caller, {
    url: parameters.required('streamUrl'),
    title: parameters.required('name'),
    homePage: parameters.optional('homepageUrl'),
    genre,
  });
  return station;
}
