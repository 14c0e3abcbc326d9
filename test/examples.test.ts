// Runs the @example of each doc comment, with `fs` and the package's exports in scope, in a folder that has a few
// indexes. A line that ends in `// => value` has to give that value.
import fs from 'node:fs';
import path from 'node:path';
import * as lanepack from '../lib';
import { node, root, scratchFiles } from './support/cli';
import { writeIndex } from './support/documents';

const file = scratchFiles();
const DOCUMENTED = /^ *\* @example\n([^]*?)^ *\*\/\n *(?:export (?:abstract )?(?:class|function) )?(\w+)/gm;

const examples = fs
  .readdirSync(path.join(root, 'lib'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((name) => [...fs.readFileSync(path.join(root, 'lib', name), 'utf8').matchAll(DOCUMENTED)])
  .map(([, comment, name]) => ({ name, code: comment.replace(/^ *\* ?/gm, '') }));

beforeAll(async () => {
  await writeIndex(file('pets.lpx'), [
    { id: 'a', contents: 'The cat sat' },
    { id: 'b', contents: 'The dog and the cat' },
  ]);
  await writeIndex(file('birds.lpx'), [{ id: 'c', contents: 'The owl' }]);
  await lanepack.exportIndex(file('pets.lpx'), file('pets.ciff'));
});

test('every public function and class has an example', () => {
  const shown = examples.map(({ name }) => name);
  const callable = Object.entries(lanepack).flatMap(([name, value]) =>
    typeof value === 'function' ? name : [],
  );
  expect(callable.filter((name) => !shown.includes(name))).toEqual([]);
});

test.each(examples)('the example of $name runs', ({ code }) => {
  const checked = code.replace(/^(.*); \/\/ => (.*)$/gm, 'assert.deepStrictEqual($1, $2);');
  expect(checked).not.toMatch('// =>');
  const script = `const { ${Object.keys(lanepack).join()} } = require(process.argv[1]); (async () => { ${checked} })()`;
  expect(node(['-e', script, root], { cwd: file('.') })).toMatchObject({ status: 0, stderr: '' });
});
