import { expect, test } from 'vitest';
import { expectPresentable, phone, visitAsArchivist } from './visit';

const nothing = '0'.repeat(24);
const pages = [
  ...['/notes?q=C+D+E+F+G', '/items', '/explore', '/facets', '/catalogue', '/preservation', '/lessons'],
  ...['/artists', '/artists/reviews', '/rhythm/kant', '/rhythm/polymetric', '/rhythm/network'],
  ...['/studio/loops', '/studio/aperiodic', '/studio/curves', '/studio/explore', '/studio/open-form'],
  ...['', '/edit', '/similar', '/practice'].map((part) => `/items/${nothing}${part}`),
  ...[`/entries/${nothing}`, `/lessons/${nothing}`],
];

test('every page that loads something says that it is waiting, and then why it failed', async () => {
  const page = await visitAsArchivist(phone);
  for (const path of pages) {
    let answer = () => {};
    const answered = new Promise<void>((resolve) => (answer = resolve));
    await page.route('**/v1/**', async (route) => {
      await answered;
      await route.fulfill({ status: 503, json: { detail: 'The database is away.' } });
    });

    await page.goto(path);
    await page.locator('main .waiting').first().waitFor();
    answer();
    await expect.poll(() => page.getByRole('alert').first().innerText()).toContain('The database is away.');
    await page.unrouteAll({ behavior: 'ignoreErrors' });
  }

  await page.goto(`/items/${nothing}/edit`);
  await page.getByRole('heading', { name: 'No such item' }).waitFor();
  await expectPresentable(page, 'no-such-item-phone');
});
