import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { findBrowser } from '../support/find-browser.js';

export const executablePath = findBrowser();

/** Hands each test a new page, and fails it on a script error or a breach of the page's policy. */
export function usePage(onPage) {
  let browser, page, complaints;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  });
  afterAll(() => browser?.close());

  beforeEach(async () => {
    page = await browser.newPage();
    complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on(
      'console',
      (message) => /Content Security|Trusted/.test(message.text()) && complaints.push(message.text()),
    );
    onPage(page);
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });

  return {
    see: (text) => page.getByText(text).first().waitFor(),
    press: (name) => page.getByRole('button', { name }).first().click(),
    imageLoaded: (selector) =>
      page.waitForFunction((each) => document.querySelector(each)?.naturalWidth > 0, selector),
  };
}

export function file(name, content) {
  return { name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) };
}
