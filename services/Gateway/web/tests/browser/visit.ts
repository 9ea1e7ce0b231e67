import axe from 'axe-core';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { samples } from './server';

export const sampleHum = join(samples, 'synthetic-hum.wav');
export const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };

/** A file of tests may add to these before its first test. */
export const browserArguments = [
  '--use-fake-device-for-media-stream',
  `--use-file-for-fake-audio-capture=${sampleHum}%noloop`,
];

let browser: Browser;

beforeAll(async () => {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) {
    throw new Error('The browser tests need Chromium on the PATH. On Debian: apt-get install chromium');
  }
  browser = await chromium.launch({ executablePath, args: browserArguments });
});

afterAll(() => browser.close());

/** Opens a page as a new visitor. The test fails if the page throws or breaks the content security policy. */
export async function visit(path: string, options: BrowserContextOptions = {}): Promise<Page> {
  const baseURL = new URL(inject('signInLink')).origin;
  const context = await browser.newContext({ baseURL, viewport: { width: 1200, height: 900 }, ...options });
  const page = await context.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => line.text().includes('Content Security Policy') && faults.push(line.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(path);
  return page;
}

export async function visitAsArchivist(options?: BrowserContextOptions): Promise<Page> {
  const page = await visit(inject('signInLink'), options);
  await page.getByRole('link', { name: 'Add', exact: true }).click();
  await page.getByRole('button', { name: 'Choose files' }).waitFor();
  return page;
}

export async function chooseFiles(page: Page, files: Record<string, Buffer>): Promise<void> {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: /^Choose/ }).click();
  await (await chooser).setFiles(Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: '' })));
}

/** Requires no axe-core finding and no sideways scrolling, light and dark. Pictures go to the folder in SCREENSHOTS. */
export async function expectPresentable(page: Page, name: string): Promise<void> {
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html ?? ''}`)).toEqual([]);
    if (process.env.SCREENSHOTS) {
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`), fullPage: true });
    }
  }
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  expect(width).toBeLessThanOrEqual(page.viewportSize()?.width ?? 0);
}

/** The share of a canvas's columns in which the light theme's colour of that name is drawn. */
export function columnsPainted(canvas: Locator, colour: string): Promise<number> {
  return canvas.evaluate((element: HTMLCanvasElement, name) => {
    const { width, height } = element;
    const wanted = parseInt(getComputedStyle(element).getPropertyValue(`--${name}`).slice(1), 16) * 256 + 255;
    const pixels = new DataView(
      element.getContext('2d')?.getImageData(0, 0, width, height).data.buffer ?? new ArrayBuffer(0),
    );
    const columns = new Set<number>();
    for (let i = 0; i < width * height; i++) {
      if (pixels.getUint32(4 * i) === wanted) {
        columns.add(i % width);
      }
    }
    return columns.size / width;
  }, colour);
}

export async function positionOf(page: Page): Promise<number> {
  return Number(await page.getByRole('slider', { name: 'Position' }).inputValue());
}
