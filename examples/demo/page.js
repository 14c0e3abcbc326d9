// What both parts of the page use. Text from a file only ever goes into text nodes.

/** @param {string} tag @param {...(string | Node)} children */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {HTMLElement} section @param {string | Error} news */
export function report(section, news) {
  const status = section.querySelector('[role=status]');
  status.textContent = news instanceof Error ? news.message : news;
  status.classList.toggle('failed', news instanceof Error);
}

/** Calls `use` with each file that is chosen in the section, or dropped on it. */
export function onFile(section, use) {
  const take = async ([file]) => {
    try {
      if (file) await use(file);
    } catch (error) {
      report(section, new Error(`${file.name}: ${error.message}`));
    }
  };
  section.querySelector('[type=file]').addEventListener('change', ({ target }) => take(target.files));
  section.addEventListener('dragover', (event) => event.preventDefault());
  section.addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer.files);
  });
}
