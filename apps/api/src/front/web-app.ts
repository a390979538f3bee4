import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { notFound, unavailable } from '@ledgerline/domain';
import type { NextFunction, Request, Response } from 'express';

/** Beside the bundled server; or in the project's `dist`, when the server runs from its source. */
const FOLDERS = ['./web', '../../../../dist/web'].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);

const SERVER_PATHS = /^\/(api|rest|healthz|readyz|metrics)(\/|$)/i;
/** The names in this folder change with the files' contents. */
const HASHED = '/assets/';
const PAGE = '/index.html';
/** A share link's visitor loads none of the app. */
const SHARE_PAGE = { address: /^\/share\/?$/, file: '/share.html' };
const SUFFIXES = { br: '.br', gzip: '.gz' } as const;

function builtFolder(): string {
  const folder = FOLDERS.find((candidate) => existsSync(join(candidate, PAGE)));
  if (folder) return folder;
  throw unavailable('The web app is not built. Run "npm run build".');
}

/** Only a path that is in this list is ever read, so no address can lead out of the folder. */
async function builtFiles(folder: string): Promise<Set<string>> {
  const names = await readdir(folder, { recursive: true });
  return new Set(names.filter(extname).map((name) => `/${name.replaceAll(sep, '/')}`));
}

/** Sends a file of the built web app, and its page for any address that the app may know. */
export async function sendWebApp(request: Request, response: Response): Promise<void> {
  const folder = builtFolder();
  const files = await builtFiles(folder);
  const isHashed = request.path.startsWith(HASHED);
  if (isHashed && !files.has(request.path)) {
    throw notFound('The web app has no such file. Load the page again.');
  }
  const page = SHARE_PAGE.address.test(request.path) ? SHARE_PAGE.file : PAGE;
  const path = files.has(request.path) ? request.path : page;
  const encoding = (['br', 'gzip'] as const).find(
    (name) => files.has(path + SUFFIXES[name]) && request.acceptsEncodings(name),
  );
  const bytes = await readFile(join(folder, encoding ? path + SUFFIXES[encoding] : path));
  response
    .type(extname(path))
    .vary('Accept-Encoding')
    .set({
      'Cache-Control': isHashed ? 'public, max-age=31536000, immutable' : 'no-cache',
      ...(encoding && { 'Content-Encoding': encoding }),
    })
    .send(bytes);
}

/** The front page itself is a route, so that the API's description lists it. */
export function serveWebApp(request: Request, response: Response, next: NextFunction): void {
  if (request.path === '/' || SERVER_PATHS.test(request.path)) return next();
  sendWebApp(request, response).catch(next);
}
