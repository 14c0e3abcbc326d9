// Drives the demo page in Debian's Chromium, with files that the native addon wrote.
import fs from 'node:fs';
import http from 'node:http';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { codecNames, compress, cpu, Index } from '../../lib';
import { lanepack, root, scratchFiles } from '../support/cli';
import { writeIndex } from '../support/documents';
import { expectAllPassed, givenByNode } from '../support/web';

const file = scratchFiles();
const MARKUP = '<img src=x onerror="document.title=1">';
const TYPES: Record<string, string> = { '.html': 'text/html', '.css': 'text/css' };
const server = http.createServer(({ url = '' }, response) => {
  const served =
    /^\/(examples\/demo|web|test\/support)\/[\w-]+\.\w+$/.test(url) && fs.existsSync(path.join(root, url));
  response.writeHead(served ? 200 : 404, { 'content-type': TYPES[path.extname(url)] ?? 'text/javascript' });
  response.end(served ? fs.readFileSync(path.join(root, url)) : '');
});
let browser: Browser;
let page: Page;
let faults: string[];

beforeAll(async () => {
  expect(cpu.backend).toBe('native');
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
});
afterAll(async () => {
  await browser.close();
  server.close();
});
beforeEach(async () => {
  faults = [];
  page = await browser.newPage();
  page.on('pageerror', (error) => faults.push(error.message));
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/examples/demo/index.html`);
  await page.waitForSelector('body[data-ready]');
});
afterEach(async () => {
  expect([faults, await page.locator('img').count()]).toEqual([[], 0]);
  await page.close();
});

const choose = (section: string, name: string, contents: Buffer | string) =>
  page.setInputFiles(`${section} [type=file]`, {
    name,
    mimeType: 'text/plain',
    buffer: Buffer.from(contents),
  });
const statusWith = (section: string, text: string) =>
  page.locator(`${section} [role=status]`, { hasText: text }).innerText();
const ids = Array.from({ length: 5000 }, (_, i) => 11 * i + (i % 7));

test('lanepack/web agrees with the Node entry', async () => {
  const given = givenByNode(file('given.lpx'));
  const script = `(async () => (await import('/test/support/web-cases.mjs')).runCases(await import('lanepack/web'), ${given}))()`;
  expectAllPassed(await page.evaluate(script));
});

test("it plots every codec, with the addon's sizes", async () => {
  await choose('#codecs', MARKUP, compress(ids));
  expect(await statusWith('#codecs', '36 of')).toBe(`${MARKUP}: 5000 values, 36 of 36 codecs`);
  const rows = (await page.locator('tbody tr').allInnerTexts()).map((row) =>
    row.split('\t').slice(0, 2).join(),
  );
  expect(rows.sort()).toEqual(
    codecNames.map((codec) => `${codec},${compress(ids, { codec }).length}`).sort(),
  );
  expect(await page.locator('svg circle').count()).toBe(codecNames.length);
});

test('it reads streams and text, and names what is not an integer', async () => {
  lanepack(['compress', '--type', 'int64', '-o', file('ids.lp')], { input: '-5 8 13' });
  for (const [name, contents] of [
    ['stream', fs.readFileSync(file('ids.lp'))],
    ['wide', Buffer.from('\ufeff1\r\n2\r\n-3\r\n', 'utf16le')],
    ['json', '[1, 2, 3]'],
  ] as const) {
    await choose('#codecs', name, contents);
    expect(await statusWith('#codecs', name)).toMatch(': 3 values');
  }
  await choose('#codecs', 'thousands', '1,200\n1,300\n');
  expect(await statusWith('#codecs', 'thousands')).toMatch('value 1 is "1,200"');
  await choose('#codecs', 'markup', `1\n${MARKUP}`);
  expect(await statusWith('#codecs', 'markup')).toMatch(MARKUP);
});

test('a dropped file is taken', async () => {
  const dataTransfer = await page.evaluateHandle(`{
    const transfer = new DataTransfer();
    transfer.items.add(new File(['4 5'], 'dropped'));
    transfer }`);
  await page.dispatchEvent('#codecs label', 'drop', { dataTransfer });
  expect(await statusWith('#codecs', 'dropped')).toMatch(': 2 values');
});

test('it searches as one types, and ids stay text', async () => {
  const documents = [
    { id: MARKUP, contents: 'The catalogue' },
    { id: 'b', contents: 'A dog' },
  ];
  await choose('#search', 'text', 'this is no index at all');
  expect(await statusWith('#search', 'text')).toMatch('not a lanepack index');
  await choose('#search', 'pets', fs.readFileSync(await writeIndex(file('pets.lpx'), documents)));
  const box = page.locator('[type=search]:enabled');
  await box.pressSequentially('cata');
  expect(await page.locator('li bdi').allInnerTexts()).toEqual([MARKUP]);
  await box.fill('dog ');
  const [{ score }] = (await Index.open(file('pets.lpx'))).search('dog');
  expect(await page.locator('li').allInnerTexts()).toEqual([`b (${score.toFixed(2)})`]);
});
