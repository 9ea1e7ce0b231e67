import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { call, sampleId } from './holdings';
import { chooseFiles, expectPresentable, phone, visit, visitAsArchivist } from './visit';

const secondsOf = (page: Page) =>
  page
    .locator('audio')
    .last()
    .evaluate((audio: HTMLAudioElement) => audio.duration);

const pictureOf = (page: Page, name: string) =>
  page.getByRole('img', { name }).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

async function downloaded(page: Page, button: string): Promise<Buffer> {
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: button, exact: true }).click();
  return Buffer.concat((await (await (await download).createReadStream()).toArray()) as Buffer[]);
}

test('a score is streamed on an instrument and can be sought in, and the timbre map sets the controls', async () => {
  const page = await visit(`/items/${await sampleId('Greensleeves')}`);
  await page.getByRole('link', { name: 'Hear in the studio' }).click();
  await page.getByLabel('Instrument').selectOption('clarinet');

  await page.getByRole('region', { name: 'A score' }).getByRole('button', { name: 'Hear it' }).click();
  await expect.poll(() => secondsOf(page)).toBeGreaterThan(15);
  await page.locator('audio').evaluate((audio: HTMLAudioElement) => (audio.currentTime = 12));
  await expect
    .poll(() => page.locator('audio').evaluate((audio: HTMLAudioElement) => audio.currentTime))
    .toBeGreaterThan(12.2);

  await page.getByRole('heading', { name: 'Timbre map' }).click();
  await page.getByTitle('pressure 0.5, aperture 0.2', { exact: true }).click();
  expect(await page.getByRole('slider', { name: 'Pressure' }).inputValue()).toBe('0.5');
  await expectPresentable(page, 'studio-instruments');
});

test('the loops move, and mixed ends halve the fundamental', async () => {
  const page = await visit('/studio/loops');
  const first = await pictureOf(page, 'The string and its loop');

  await page.getByLabel('Ends').selectOption('mixed');

  await page.getByText('half the fundamental').waitFor();
  expect(await pictureOf(page, 'The string and its loop')).not.toBe(first);
  await expectPresentable(page, 'studio-loops');
});

test('a fugue on a tune is engraved, and saved as an item that says where it came from', async () => {
  const page = await visitAsArchivist();
  await page.goto('/studio/fugue');
  await page.getByLabel('A subject from the archive').fill('Jacques');
  await page.getByRole('button', { name: 'Frère Jacques' }).click();
  await page.locator('.sheet .note').first().waitFor({ timeout: 90_000 });
  await expectPresentable(page, 'studio-fugue');

  await page.getByRole('button', { name: 'Save in the archive' }).click();
  await page.getByRole('link', { name: 'Open the item' }).click();
  await page.getByRole('heading', { name: 'Fugue on Frère Jacques' }).waitFor();
  const path = new URL(page.url()).pathname;
  onTestFinished(() => call<undefined>('DELETE', `/v1${path}`));

  expect(await page.locator('.particulars').innerText()).toContain('studio fugue');
});

test('wrong rules are explained, and curves move a figure with their sound', async () => {
  const page = await visit('/studio/aperiodic', phone);
  await page.getByText(/^abaaaababaaabaa/).waitFor();
  await expectPresentable(page, 'studio-aperiodic');
  await page.getByLabel('Rules').fill('a=ab');
  expect(await page.getByRole('alert').innerText()).toContain('needs a rule');

  await page.getByRole('link', { name: 'Curves' }).click();
  const still = await pictureOf(page, 'The figure');
  await page.getByRole('button', { name: 'Hear it' }).click();
  await expect.poll(() => pictureOf(page, 'The figure'), { timeout: 30_000 }).not.toBe(still);
  await expectPresentable(page, 'studio-curves');
});

test('an exploration narrows to its favourites, steps back, and opens from its link', async () => {
  const page = await visit('/studio/explore');
  const candidates = (shown: Page) => shown.getByRole('list', { name: 'Candidates' }).locator('p').allInnerTexts();
  await page.getByText('2400 combinations are left').waitFor();
  await page.getByLabel('Favourite').first().check();
  await page.getByLabel('Favourite').last().check();
  await expectPresentable(page, 'studio-explore');

  await page.getByRole('button', { name: 'Recombine' }).click();
  await page.getByText(/^(2|4|8|16|32) combinations are left/).waitFor();
  const shared = await visit(page.url());
  await expect.poll(() => candidates(shared), { timeout: 30_000 }).toEqual(await candidates(page));

  await page.getByRole('button', { name: 'Step back' }).click();
  await page.getByText('2400 combinations are left').waitFor();
});

test('a route is built by mouse, checked, and recognised again from its own sound', async () => {
  const page = await visit('/studio/open-form', { permissions: ['microphone'] });
  await page.getByRole('button', { name: 'C1' }).click();
  await page.getByRole('button', { name: 'C2' }).waitFor();
  const sound = await downloaded(page, 'WAV');

  await page.getByRole('heading', { name: 'The route of a recording' }).click();
  await chooseFiles(page, { 'route.wav': sound });
  await page.getByText(/^A1 B1 A2 C1/).waitFor();
  await expectPresentable(page, 'studio-open-form');

  const socket = page.waitForEvent('websocket');
  await page.getByRole('heading', { name: 'Play it live' }).click();
  await page.getByRole('button', { name: 'Listen to me' }).click();
  await (await socket).waitForEvent('framereceived', ({ payload }) => payload.length > 1000);

  await page.getByLabel('Route', { exact: true }).fill('A1 A3');
  expect(await page.getByRole('alert').innerText()).toContain('Step 2 of the route must be one of A2, B1, C1');
});
