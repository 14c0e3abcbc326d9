import fs from 'node:fs';
import path from 'node:path';
import { codecNames } from '../lib';
import { nativeCodec } from '../lib/settings';
import { node, root } from './support/cli';

const read = (page: string) => fs.readFileSync(path.join(root, page), 'utf8');

const examples = ['README.md', 'docs/api.md'].flatMap((page) =>
  [...read(page).matchAll(/```js\n([^]*?)```/g)].map(([, code], i) => ({ page, number: i + 1, code })),
);

test.each(examples)('example $number of $page runs', ({ code }) => {
  expect(node(['-e', code])).toMatchObject({ status: 0, stderr: '' });
});

test.each(codecNames)('the format page gives the id of %s', (name) => {
  expect(read('docs/formats.md')).toMatch(new RegExp(`\\| ${nativeCodec(name).id} +\\| \`${name}\``));
});
