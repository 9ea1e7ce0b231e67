import { expect, test } from 'vitest';
import { expectPresentable, phone, visit, visitAsArchivist } from './visit';

test('an archivist describes an item, restricts it through its licence, and goes back to an earlier version', async () => {
  const page = await visitAsArchivist();
  await page.goto('/items?q=greensleeves');
  await page.getByRole('link', { name: 'Greensleeves', exact: true }).click();
  const item = new URL(page.url()).pathname;
  await page.getByRole('link', { name: 'Edit' }).click();
  await page.getByLabel('Date', { exact: true }).fill('the other day');
  await page.getByLabel('About it').fill('A broadside ballad, <b>registered</b> in London in 1580.');
  await page.getByLabel('Person 1').fill('Anonymous');
  await page.getByLabel('Role 1').fill('composer');
  await page.getByLabel('Field 1').fill('Genre');
  await page.getByLabel('Value 1').fill('Ballad');
  await page.getByLabel('Licence').fill('Deposit terms');
  await page.getByRole('button', { name: 'Save' }).click();
  expect(await page.getByRole('alert').innerText()).toMatch(/date/i);
  await page.getByLabel('Date', { exact: true }).fill('c. 1580');
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByText('About 1580').waitFor();
  await page.getByText('<b>registered</b>').waitFor();
  await expectPresentable(page, 'item-described');

  await page.getByRole('link', { name: 'Deposit terms' }).click();
  await page.getByRole('link', { name: 'Greensleeves', exact: true }).waitFor();
  await page.getByRole('button', { name: 'Edit' }).click();
  await page.getByLabel('Access').selectOption('restricted');
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByRole('list', { name: 'Items' }).getByText('Restricted').waitFor();
  await expectPresentable(page, 'entry');
  const visitor = await visit(item, phone);
  await visitor.getByRole('heading', { name: 'No such item' }).waitFor();

  await page.goto(`${item}/edit`);
  await page.getByRole('button', { name: 'Use version 1' }).waitFor();
  await expectPresentable(page, 'edit');
  await page.getByRole('button', { name: 'Use version 1' }).click();
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByRole('link', { name: 'Edit' }).waitFor();
  await visitor.reload();
  await visitor.getByRole('heading', { name: 'Greensleeves' }).waitFor();
  await visitor.goto(`${item}/edit`);
  await visitor.getByRole('heading', { name: 'For archivists' }).waitFor();
});

test('a withdrawn item is restored from the catalogue', async () => {
  const page = await visitAsArchivist(phone);
  page.on('dialog', (dialog) => void dialog.accept());
  await page.goto('/items?q=greensleeves');
  await page.getByRole('link', { name: 'Greensleeves', exact: true }).click();
  await page.getByRole('button', { name: 'Withdraw' }).click();
  await page.waitForURL('**/items');

  await page.goto('/catalogue');
  await page.getByRole('link', { name: 'Samples' }).waitFor();
  await expectPresentable(page, 'catalogue-phone');
  await page.getByRole('link', { name: 'Deleted' }).click();
  const restore = page.getByRole('button', { name: 'Restore Greensleeves', exact: true });
  await restore.click();
  await restore.waitFor({ state: 'detached' });

  await page.goto('/items?q=greensleeves');
  await page.getByRole('link', { name: 'Greensleeves', exact: true }).waitFor();
});
