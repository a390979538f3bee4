import { invalid, type XmlElement } from '@ledgerline/domain';
import { writeXml } from '@ledgerline/media';
import type { Response } from 'express';
import manifest from '../../../../package.json' with { type: 'json' };
import type { Parameters } from './parameters';

type Scalar = string | number | boolean;

/** In XML a scalar is an attribute, `value` is the text, and a list repeats its element. */
export interface Fields {
  [name: string]: Scalar | Fields | readonly (Scalar | Fields)[] | undefined;
}

export interface Format {
  mediaType: string;
  write(envelope: Fields): string;
}

const ROOT = 'subsonic-response';
const SERVER = { version: '1.16.1', type: 'ledgerline', serverVersion: manifest.version, openSubsonic: true };
const CALLBACK = /^[A-Za-z_$][\w$.]{0,127}$/;

export const XML: Format = {
  mediaType: 'text/xml',
  write: (envelope) => writeXml(elementOf(ROOT, { xmlns: 'http://subsonic.org/restapi', ...envelope })),
};

const writeJson: Format['write'] = (envelope) => JSON.stringify({ [ROOT]: envelope });

export function formatOf(parameters: Parameters): Format {
  const name = parameters.optional('f')?.toLowerCase();
  if (name === 'json') return { mediaType: 'application/json', write: writeJson };
  if (name !== 'jsonp') return XML;
  const callback = parameters.required('callback');
  if (!CALLBACK.test(callback)) {
    throw invalid('The parameter "callback" must be the name of a function.');
  }
  return { mediaType: 'text/javascript', write: (envelope) => `/**/${callback}(${writeJson(envelope)});` };
}

export function sendEnvelope(response: Response, format: Format, fields: Fields, httpStatus = 200): void {
  const body = Buffer.from(
    format.write({ status: 'error' in fields ? 'failed' : 'ok', ...SERVER, ...fields }),
  );
  response
    .writeHead(httpStatus, {
      'Content-Type': `${format.mediaType}; charset=utf-8`,
      'Content-Length': body.length,
    })
    .end(body);
}

function elementOf(name: string, content: Scalar | Fields): XmlElement {
  if (typeof content !== 'object') return { name, attributes: {}, children: [], text: String(content) };
  const attributes: Record<string, string> = {};
  const children: XmlElement[] = [];
  let text = '';
  for (const [key, value] of Object.entries(content)) {
    if (typeof value === 'object') for (const item of [value].flat()) children.push(elementOf(key, item));
    else if (value === undefined) continue;
    else if (key === 'value') text = String(value);
    else attributes[key] = String(value);
  }
  return { name, attributes, children, text };
}
