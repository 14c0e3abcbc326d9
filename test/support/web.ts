import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { node } from './cli';

export const webCases = path.join(__dirname, 'web-cases.mjs');

/** Jest cannot load an ES module, so a child does. `cases` is in scope. */
export function withCases(script: string, ...args: string[]) {
  const whole = `import * as cases from ${JSON.stringify(pathToFileURL(webCases))}; ${script}`;
  const { stdout, stderr } = node(['--input-type=module', '-e', whole, ...args], { maxBuffer: Infinity });
  expect(stderr).toBe('');
  return stdout;
}

/** As JSON. `index` is a path that it may write to. */
export const givenByNode = (index: string) =>
  withCases(
    `import lanepack from 'lanepack'; import fs from 'node:fs';
    console.log(JSON.stringify(await cases.prepare(lanepack, process.argv[1], fs.readFileSync)));`,
    index,
  );

export function expectAllPassed(outcomes: Record<string, string>) {
  expect(Object.keys(outcomes).length).toBeGreaterThan(5);
  expect(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'passed')).toEqual([]);
}
