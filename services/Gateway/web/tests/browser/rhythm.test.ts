import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { analysed, call, hold, sampleId } from './holdings';
import { chooseFiles, expectPresentable, phone, sampleHum, visit } from './visit';

const engraved = (page: Page) => page.locator('.sheet .note').first().waitFor({ timeout: 90_000 });

const duet = `X:1
T:Study for two hands
M:4/4
L:1/4
Q:1/4=120
K:C
V:1
${Array.from({ length: 90 }, (_, bar) => [0, 1, 2, 3].map((beat) => 'cdefgab'[(bar * bar * (beat + 1) + 3 * bar + beat * beat + (bar >> 3) * beat) % 7]).join('')).join('|')}|]
V:2 clef=bass
${'C,2G,2|'.repeat(90)}]
`;

test('a hum is written down, on a phone', async () => {
  const page = await visit('/rhythm', phone);
  await page.getByRole('button', { name: 'Choose a file' }).waitFor();

  await chooseFiles(page, { 'hum.wav': await readFile(sampleHum) });

  await engraved(page);
  expect(await page.locator('.sheet .note').count()).toBeGreaterThan(10);
  await expectPresentable(page, 'rhythm-transcribe');
});

test('in Kant the score is redrawn when a border is moved or a tempo picked', async () => {
  const page = await visit('/rhythm/kant');
  const picture = () =>
    page
      .locator('.sheet')
      .evaluate((sheet) => [...sheet.querySelectorAll('use')].map((use) => use.getAttribute('transform')).join());
  await engraved(page);
  await expectPresentable(page, 'rhythm-kant');
  const [first, border] = [await picture(), page.getByRole('slider', { name: 'Border 1' })];
  const before = Number(await border.getAttribute('aria-valuenow'));

  await border.dragTo(page.getByRole('img', { name: /^The notes/ }), { targetPosition: { x: 70, y: 40 } });
  await expect.poll(async () => Number(await border.getAttribute('aria-valuenow'))).toBeLessThan(before);
  await expect.poll(picture, { timeout: 30_000 }).not.toBe(first);

  const second = await picture();
  const tempo = page.getByLabel(/^Tempo/).first();
  await tempo.selectOption({
    index: (await tempo.evaluate((select: HTMLSelectElement) => select.selectedIndex)) === 0 ? 1 : 0,
  });
  await expect.poll(picture, { timeout: 30_000 }).not.toBe(second);
});

test('expressions, the network and taps answer, and an open brace is pointed out', async () => {
  const page = await visit('/rhythm/polymetric');
  await page.getByText('18 columns of 1/6 beat').waitFor();
  await expectPresentable(page, 'rhythm-polymetric');
  await page.getByLabel('Expression', { exact: true }).fill('ab {cd, e');
  expect(await page.getByRole('alert').innerText()).toContain('column 4');

  await page.getByRole('link', { name: 'Network' }).click();
  await page.getByText(/1\.00\s+2\.00\s+3\.00/).waitFor();
  await expectPresentable(page, 'rhythm-network');

  await page.getByRole('link', { name: 'Taps' }).click();
  for (let tap = 0; tap < 4; tap++) {
    await page.getByRole('button', { name: 'Tap a rhythm here' }).click({ delay: 120 });
  }
  await page.getByText(/^Ratios: \S+, \S+\./).waitFor();
  await expectPresentable(page, 'rhythm-taps');
});

test('a bar of a score is heard in a recording of it, which has its own transcription', async () => {
  const id = await sampleId('Greensleeves');
  const page = await visit(`/items/${id}`);
  const recording = await hold(
    'Greensleeves live.wav',
    await (await page.request.get(`/v1/items/${id}/rendering?instrument=clarinet`)).body(),
  );
  const { bars } = await call<{ bars: { onset: number }[] }>('GET', `/v1/items/${id}/score`);

  await page.getByRole('heading', { name: 'Performances' }).click();
  await page.getByRole('button', { name: 'Greensleeves live' }).click();
  const sheet = page.getByRole('img', { name: 'The score, following the performance' });
  await sheet.locator('[data-id="b5"] .note').first().click({ force: true, timeout: 90_000 });
  await sheet.locator('[data-id="b5"] .sounding, [data-id="b6"] .sounding').first().waitFor();
  expect(bars.length).toBeGreaterThan(6);
  await page.getByRole('button', { name: 'Pause this performance' }).click();
  await expectPresentable(page, 'performances');

  await analysed(recording, 'melody');
  await page.goto(`/items/${recording}`);
  await page.getByRole('heading', { name: 'Transcription' }).click();
  await engraved(page);
  await expectPresentable(page, 'item-transcription');
});

test('practice from a MIDI keyboard turns the page after a jump, and plays the other hand', async () => {
  const id = await hold('study.abc', Buffer.from(duet));
  await analysed(id, 'scores');
  const { notes } = await call<{ notes: { pitch: number; part: number }[] }>('GET', `/v1/items/${id}/score`);
  const page = await visit('/healthz');
  await page.addInitScript(() => {
    const keyboard = { name: 'a test keyboard' };
    const sounded: number[] = [];
    const Real = OscillatorNode;
    const OscillatorNodeThatTells = function (context: AudioContext, options: OscillatorOptions) {
      sounded.push(options.frequency ?? 0);
      return new Real(context, options);
    };
    Object.assign(window, { keyboard, sounded, OscillatorNode: OscillatorNodeThatTells });
    Object.assign(navigator, { requestMIDIAccess: () => Promise.resolve({ inputs: new Map([['1', keyboard]]) }) });
  });
  await page.goto(`/items/${id}/practice`);
  await page.getByLabel('You play').selectOption('right');
  await page.getByRole('button', { name: 'Connect a MIDI keyboard' }).click();
  await page.getByText('on a test keyboard').waitFor();
  await engraved(page);

  const right = notes.filter(({ part }) => part === 0).map(({ pitch }) => pitch);
  await page.evaluate(
    (pitches) => {
      const { keyboard } = window as unknown as { keyboard: { onmidimessage: (event: object) => void } };
      pitches.forEach((pitch, i) => keyboard.onmidimessage({ data: [0x90, pitch, 80], timeStamp: 500 * i }));
    },
    [...right.slice(0, 8), ...right.slice(180, 222)],
  );

  await page.getByText('Bar 56, at 120').waitFor();
  await expect.poll(() => page.locator('.page-turner').innerText()).not.toContain('Page 1 ');
  expect(
    new Set(await page.evaluate(() => (window as unknown as { sounded: number[] }).sounded.map(Math.round))),
  ).toEqual(new Set([131, 196]));
  await expectPresentable(page, 'practice');
});
