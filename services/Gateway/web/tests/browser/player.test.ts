import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import type { Rhythm } from '../../src/api/recordings';
import { analysed, call, ears, hold, sampleId, tonesAu, tonesWav } from './holdings';
import { inventTune, recordingOf, silence } from './music';
import { expectPresentable, phone, visit } from './visit';

const barOf = (page: Page) => page.getByRole('region', { name: 'Player' });
const nowPlaying = (page: Page) => () => barOf(page).getByRole('link').innerText();
const secondsOf = (page: Page) => async () => Number(await page.getByRole('slider', { name: 'Seek' }).inputValue());

test('the queue plays on across pages, in the order given, and outlasts a reload', async () => {
  const short = await hold('Short tone.wav', tonesWav(1, 3));
  const page = await visit(`/items/${short}`);
  await page.getByRole('button', { name: 'Add Short tone to the queue' }).click();
  for (const title of ['Habanera', 'Greensleeves', 'Waltzing Matilda']) {
    await page.goto(`/items/${await sampleId(title)}`);
    await barOf(page).waitFor();
    await page.getByRole('button', { name: new RegExp(`^Add ${title}.* to the queue`) }).click();
  }

  await page.getByRole('button', { name: 'Queue, 3 waiting' }).click();
  await page.getByRole('button', { name: /^Move Waltzing Matilda up/ }).click();
  await page.getByRole('button', { name: /^Remove Habanera/ }).click();
  expect(await page.getByRole('list', { name: 'Up next' }).innerText()).toMatch(/^Waltzing Matilda.*Greensleeves/s);
  await expectPresentable(page, 'queue');

  await barOf(page).getByRole('button', { name: 'Play', exact: true }).click();
  await page.getByRole('link', { name: 'Lessons' }).click();
  await expect.poll(nowPlaying(page)).toBe('Waltzing Matilda');
  await expect.poll(secondsOf(page)).toBeGreaterThan(0.3);
  await page.keyboard.press('n');
  await expect.poll(nowPlaying(page)).toBe('Greensleeves');
  await page.keyboard.press('p');
  await expect.poll(nowPlaying(page)).toBe('Waltzing Matilda');

  await page.keyboard.press('l');
  await page.keyboard.press('k');
  const left = await secondsOf(page)();
  await page.reload();
  expect(left).toBeGreaterThanOrEqual(10);
  await expect.poll(secondsOf(page)).toBeCloseTo(left, 1);
  await page.getByRole('button', { name: 'Close the player' }).click();
  expect(await barOf(page).count()).toBe(0);
});

test('the position goes on being shown when frames have the same time, as on a busy machine', async () => {
  const page = await visit(`/items/${await sampleId('Greensleeves')}`);
  await page.evaluate(() => {
    const request = window.requestAnimationFrame.bind(window);
    window.requestAnimationFrame = (draw) => request(() => draw(1));
  });

  await page.getByRole('button', { name: 'Add Greensleeves to the queue' }).click();
  await barOf(page).getByRole('button', { name: 'Play', exact: true }).click();

  await expect.poll(secondsOf(page)).toBeGreaterThan(1.5);
});

test('a loop repeats between its two marks, and the section buttons go to where sections begin', async () => {
  const music = recordingOf(inventTune(9, 20), 20);
  const pause = silence(6).subarray(44);
  const bytes = Buffer.concat([music, pause, music.subarray(44)]);
  bytes.writeUInt32LE(bytes.length - 8, 4);
  bytes.writeUInt32LE(bytes.length - 44, 40);
  const id = await hold('Twice over.wav', bytes);
  await analysed(id, 'rhythm');
  const { sections } = await call<Rhythm>('GET', `/v1/items/${id}/rhythm`);
  const page = await visit(`/items/${id}?t=4`, phone);
  const seconds = secondsOf(page);

  await page.getByRole('button', { name: 'Add Twice over to the queue' }).tap();
  await page.getByRole('slider', { name: 'Seek' }).fill('4');
  await page.getByRole('button', { name: 'Begin a loop here' }).tap();
  await page.getByRole('slider', { name: 'Seek' }).fill('5');
  await page.getByRole('button', { name: 'End here the loop from 0:04' }).tap();
  await page.getByRole('button', { name: 'Play Twice over' }).tap();
  const passed = [await seconds()];
  const returns = () => passed.filter((now, index) => now < (passed[index - 1] ?? 0) - 0.2).length;
  await expect.poll(async () => passed.push(await seconds()) && returns()).toBeGreaterThanOrEqual(2);
  expect(Math.min(...passed)).toBeGreaterThanOrEqual(3.99);
  await expectPresentable(page, 'loop-phone');

  await page.getByRole('button', { name: 'Stop looping 0:04 to 0:05' }).tap();
  await expect.poll(seconds).toBeGreaterThan(5.5);
  await page.getByRole('button', { name: 'Pause Twice over' }).tap();
  await page.getByRole('slider', { name: 'Seek' }).fill('0');
  await page.getByRole('button', { name: 'Next section' }).tap();
  expect(await seconds()).toBeCloseTo(sections[1]?.start ?? NaN, 2);
  await page.getByRole('button', { name: 'Previous section' }).tap();
  expect(await seconds()).toBe(0);
});

test('a long recording that the browser cannot play is heard from the second asked for, before its copy is made', async () => {
  const bytes = tonesAu(2, 190, (_, second) => (second < 100 ? 300 : second < 180 ? 600 : 900));
  const id = await hold('Old tape.au', bytes);
  await analysed(id, 'features');
  const page = await visit('/lessons');
  const heard = await ears(page);
  const loud = (hz: number) => async () => (await heard(hz)).left;
  const elements = await page.evaluateHandle(() => {
    const played = new Set<HTMLMediaElement>();
    window.Audio = class extends Audio {
      override play() {
        played.add(this);
        return super.play();
      }
    };
    return played;
  });
  await page.evaluate((path) => {
    history.pushState(null, '', path);
    dispatchEvent(new PopStateEvent('popstate'));
  }, `/items/${id}?t=101`);
  let letCopyThrough = () => {};
  const held = new Promise<void>((resolve) => (letCopyThrough = resolve));
  await page.route(/audio\?format=opus$/, (route) => held.then(() => route.continue()));

  await page.getByRole('checkbox', { name: 'Listen in the hall' }).check();
  await page.getByRole('button', { name: 'Play Old tape' }).click();
  await expect.poll(loud(600)).toBeGreaterThan(-50);
  expect(await secondsOf(page)()).toBeGreaterThan(101);

  // The first excerpt ends at three minutes. By then the copy is made, and takes over.
  const made = page.waitForResponse(/audio\?format=opus$/);
  letCopyThrough();
  await made;
  const whole = page.waitForResponse((response) => response.url().endsWith('=opus') && response.status() === 206);
  await elements.evaluate((played) => played.forEach((audio) => (audio.currentTime = audio.duration - 1)));
  await expect.poll(loud(900)).toBeGreaterThan(-50);
  await whole;
  await page.getByRole('slider', { name: 'Seek' }).fill('20');
  await expect.poll(loud(300)).toBeGreaterThan(-50);
});

test('a recording that was closed after its page was opened says so, and no copy is asked for', async () => {
  const id = await hold('Gone.wav', tonesWav(1, 2));
  const page = await visit(`/items/${id}`);
  const play = page.getByRole('button', { name: 'Play Gone' });
  const asked: string[] = [];
  page.on('request', (request) => asked.push(request.url()));
  await analysed(id, 'search');
  await play.waitFor();
  await page.route(/\/v1\/items\/\w+$/, () => undefined);
  await call('DELETE', `/v1/items/${id}`);

  await play.click();

  expect(await barOf(page).getByRole('alert').innerText()).toBe('There is no such item.');
  expect(asked.filter((url) => url.includes('format='))).toEqual([]);
  await call('POST', '/v1/items?file=Gone.wav', tonesWav(1, 2));
});
