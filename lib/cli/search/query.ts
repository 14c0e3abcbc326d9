import { Command } from 'commander';
import { Index, LanepackError, type Algorithm, type Hit } from '../..';
import { parseLines } from '../readers/documents';
import { Input } from '../input';
import { writeOutput } from '../output';
import { parseWholeNumber } from '../options';
import { printable } from '../print';

interface QueryOptions {
  and?: boolean;
  k?: number;
  algorithm?: Algorithm;
  json?: boolean;
  queries?: string;
}

// An id and a tab, or as in TREC's efficiency topics, a number and a colon.
const NAMED = /^(?:([^\t]+)\t|(\d+):)(.*)$/s;

/** White space would add columns to a run. */
const column = (text: string): string => text.replace(/[\s\p{Cc}]/gu, encodeURIComponent) || '%00';

function runQueries(file: string, search: (query: string) => Hit[], json: boolean): AsyncGenerator<string> {
  const input = new Input(file);
  return parseLines(input.bytes(!process.stdout.isTTY), input.name, undefined, (line, _, number) => {
    const named = NAMED.exec(line) as (string | undefined)[] | null;
    const id = (named?.[1] ?? named?.[2] ?? String(number)).trim();
    const hits = search(named?.[3] ?? line);
    return json
      ? `${JSON.stringify({ query: id, hits })}\n`
      : hits.map((hit, i) => `${column(id)} Q0 ${column(hit.id)} ${i + 1} ${hit.score} lanepack\n`).join('');
  });
}

async function searchIndex(
  file: string,
  words: string[],
  { and, k, algorithm, json = false, queries }: QueryOptions,
): Promise<void> {
  if ((words.length === 0) === (queries === undefined))
    throw new LanepackError('ERR_INVALID_ARGUMENT', 'give either a query or --queries FILE');
  const index = await Index.open(file);
  const search = (query: string): Hit[] =>
    index.search(query, { operator: and ? 'and' : 'or', k, algorithm });
  if (queries !== undefined) {
    await writeOutput(undefined, runQueries(queries, search, json), false);
    return;
  }
  const hits = search(words.join(' '));
  const lines = hits.map(
    ({ id, score }, i) => `${i + 1}\t${score.toFixed(4)}\t${printable(id).replaceAll('\n', '\\x0a')}\n`,
  );
  await writeOutput(undefined, json ? [`${JSON.stringify(hits)}\n`] : lines, false);
}

export const searchCommand: Command = new Command('search')
  .description('print the rank, BM25 score and id of the best documents')
  .argument('<file>', 'the index')
  .argument('[query...]')
  .option('--and', 'only documents that have every term')
  .option('-k <n>', 'how many (default: 10)', parseWholeNumber)
  .option('--algorithm <name>', 'exhaustive, wand, maxscore or block-max (default)')
  .option('--json', 'print JSON')
  .option('--queries <file>', 'answer one query a line, and print a TREC run')
  .action(searchIndex);
