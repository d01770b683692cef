// Running the analysis, with progress and cancel.

import { analysis, need, request } from './analysis.js';
import { blanksIn } from './blanks.js';
import { announce, button, byId, el, emit, fill, markup, on } from './dom.js';
import { explain, forgetProblems } from './problems.js';
import { parseJson, run } from './server.js';

const MOST_RUNS = 10;

/** The finished runs of this analysis, the latest last. */
export const runs = [];

let running = null;
let ranWith;

const status = el('span', { id: 'stage' }),
  meter = el('progress', { max: 1, 'aria-labelledby': status.id, hidden: true });
const control = button('Run the analysis', () => (running ? running.abort() : start()), {
  id: 'run',
  class: 'primary',
});

export const runControls = el('div', { class: 'run' }, status, meter, control);

const fingerprint = () => JSON.stringify([analysis.command, analysis.settings ?? analysis.text, analysis.files]);

export const isCurrent = () => ranWith === fingerprint();

function showProgress({ stage, share }) {
  fill(status, share === undefined ? `${stage}…` : `${stage}: ${Math.floor(100 * share)}%`);
  if (share === undefined) meter.removeAttribute('value');
  else meter.value = share;
}

function showRunning(controller, outcome) {
  running = controller;
  meter.hidden = !running;
  control.classList.toggle('primary', !running);
  fill(control, running ? 'Cancel' : 'Run the analysis');
  fill(status, outcome);
}

/** Keeps a run, with its report cut into sections by their titles. */
function keep(sent, { id, files, report }) {
  const [command, settings, data] = parseJson(sent);
  const parts = [...markup(report).children];
  const titleOf = section => section.querySelector('h2').textContent;
  runs.push({
    command,
    settings,
    data,
    id,
    files,
    number: (runs.at(-1)?.number ?? 0) + 1,
    time: new Date().toLocaleTimeString([], { timeStyle: 'short' }),
    heading: parts.filter(part => !part.matches('section, nav')),
    sections: new Map(parts.filter(part => part.matches('section')).map(section => [titleOf(section), section])),
  });
  runs.splice(0, runs.length - MOST_RUNS);
}

export async function start() {
  const own = new AbortController(),
    { command } = analysis;
  showRunning(own);
  fill(byId('trouble'));
  forgetProblems();
  showProgress({ stage: 'Starting' });
  announce('Running the analysis.');
  let outcome = '';
  try {
    await need('settings');
    if (blanksIn(analysis.settings).length > 0) {
      await explain();
      return running === own && showRunning(null);
    }
    const sent = fingerprint();
    keep(sent, await run(command, request(), own.signal, showProgress));
    ranWith = sent;
    announce('The results are ready.');
    // Someone who has gone on editing is left where they are.
    if (isCurrent()) emit('go', { step: 'results' });
    else outcome = 'Finished: see Results.';
    emit('ran');
  } catch (error) {
    if (own.signal.aborted) announce((outcome = 'Cancelled.'));
    else if (analysis.settings) await explain(error);
    else emit('trouble', error);
  }
  if (running === own) showRunning(null, outcome);
}

on('begun', () => {
  running?.abort();
  showRunning(null);
  runs.length = 0;
});
