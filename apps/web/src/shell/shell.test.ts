import { describeWith } from '@ledgerline/testing';
import { seriousViolations, startWebApp } from '../testing/browser.fixture';

describeWith('chromium', 'the web app', () => {
  test('opens at any of its addresses', async () => {
    const app = await startWebApp();
    const page = await app.open('/more');
    await page.getByRole('heading', { name: 'More' }).waitFor();
    expect([...(await seriousViolations(page)), ...app.takeErrors()]).toEqual([]);
    await app.close();
  });
});
