// One process for all, so that each browser starts once.

import './sources.js';
import './video.js';
import './editing.js';
import './keeping.js';
import './gestures.js';
import './hiding.js';
import './preview.js';
import './command.js';
import './manners.js';
import './network.js';
import './bundlers.js';
