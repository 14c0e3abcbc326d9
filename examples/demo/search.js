import { Index, parseQuery } from 'lanepack/web';
import { element, onFile, report } from './page.js';

/** A word that is still being typed also matches as the start of one. */
function queryOf(text) {
  const query = parseQuery(text);
  const last = /(?:^|\s)([\p{L}\p{M}\p{N}]{2,})$/u.exec(text)?.[1];
  if (last && query.should?.at(-1) === last) return { ...query, should: [...query.should, { prefix: last }] };
  return query;
}

/** @param {HTMLElement} section */
export function setUpSearch(section) {
  const [box, list] = [section.querySelector('[type=search]'), section.querySelector('ol')];
  let index;

  function search() {
    list.replaceChildren();
    try {
      const [query, start] = [queryOf(box.value), performance.now()];
      const [hits, count] = [index.search(query), index.count(query)];
      const milliseconds = (performance.now() - start).toFixed(1);
      report(section, `${count} of ${index.documentCount} documents, in ${milliseconds} ms`);
      list.append(
        ...hits.map(({ id, score }) => element('li', element('bdi', id), ` (${score.toFixed(2)})`)),
      );
    } catch (error) {
      report(section, error);
    }
  }

  onFile(section, async (file) => {
    const opened = await Index.open(await file.arrayBuffer());
    index?.close();
    index = opened;
    box.disabled = false;
    box.focus();
    search();
  });
  box.addEventListener('input', search);
}
