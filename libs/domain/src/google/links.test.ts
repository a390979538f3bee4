import { parseDriveFolder, parseSpreadsheetId } from './links';

const ID = '1aB-c_D3fGhIjKlMnOpQrStUvWxYz0123';

describe('parseDriveFolder', () => {
  it.each([
    `drive:${ID}`,
    ` Drive: ${ID}\n`,
    `https://drive.google.com/drive/folders/${ID}`,
    `https://drive.google.com/drive/folders/${ID}/?usp=sharing`,
    `https://drive.google.com/drive/u/1/folders/${ID}#top`,
    `https://drive.google.com/drive/mobile/folders/0Parent/${ID}`,
    `https://drive.google.com/a/example.org/open?id=${ID}`,
    `https://drive.google.com/folderview?id=${ID}`,
    `https://drive.google.com/#folders/${ID}`,
    `drive.google.com/drive/folders/${ID}`,
    `<HTTPS://DRIVE.GOOGLE.COM/drive/folders/${ID}>`,
    `drive:https://drive.google.com/drive/folders/${ID}`,
  ])('reads %s', (text) => expect(parseDriveFolder(text)).toEqual({ id: ID }));

  it('keeps a resource key', () => {
    const link = `https://drive.google.com/drive/folders/${ID}?resourcekey=0-k_1&usp=sharing`;
    expect(parseDriveFolder(link)).toEqual({ id: ID, resourceKey: '0-k_1' });
  });

  it.each(['/music', './drive:x', 'Music', 'C:\\Music', 'C://Music', '~/drive.google.com/x', ID, ''])(
    'leaves the path %j alone',
    (text) => expect(parseDriveFolder(text)).toBeNull(),
  );

  it.each([
    ['drive:', /no Drive folder id/],
    ["drive:a' or 'b", /no Drive folder id/],
    ['https://drive.google.com/drive/folders/', /does not name a Drive folder/],
    ['https://drive.google.com/drive/shared-with-me', /does not name a Drive folder/],
    [`https://drive.gogle.example/drive/folders/${ID}`, /not a Google Drive link/],
    [`htps://drive.google.com/drive/folders/${ID}`, /not a Google Drive link/],
    [`https://drive.google.com/file/d/${ID}/view`, /a file, not a folder/],
    [
      `https://docs.google.com/spreadsheets/d/${ID}/edit`,
      /a spreadsheet, not a folder. Link it as the Sheet/,
    ],
    [`https://drive.google.com/drive/folders/${ID}?resourcekey=a%0Ab`, /resource key/],
  ])('explains what is wrong with %s', (text, problem) =>
    expect(() => parseDriveFolder(text)).toThrow(problem),
  );
});

describe('parseSpreadsheetId', () => {
  it.each([
    ` ${ID} `,
    `https://docs.google.com/spreadsheets/d/${ID}`,
    `https://docs.google.com/spreadsheets/u/0/d/${ID}/edit?gid=0#gid=0`,
    `docs.google.com/a/example.org/spreadsheets/d/${ID}/edit`,
    `https://drive.google.com/open?id=${ID}`,
  ])('reads %s', (text) => expect(parseSpreadsheetId(text)).toBe(ID));

  it.each([
    ['', /neither/],
    ['my sheet', /neither/],
    ['https://docs.google.com/spreadsheets/d/e/2PACX-1/pubhtml', /published copy/],
    [`https://docs.google.com/document/d/${ID}/edit`, /does not name a spreadsheet/],
    [`https://drive.google.com/drive/folders/${ID}`, /does not name a spreadsheet/],
  ])('explains what is wrong with %j', (text, problem) =>
    expect(() => parseSpreadsheetId(text)).toThrow(problem),
  );
});
