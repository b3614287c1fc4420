// One process for all, so that each browser starts once.

import './sources.js';
import './editing.js';
import './manners.js';
import './bundlers.js';
