import { setUpCodecs } from './codecs.js';
import { setUpSearch } from './search.js';

setUpCodecs(document.querySelector('#codecs'));
setUpSearch(document.querySelector('#search'));
document.body.dataset.ready = '';
