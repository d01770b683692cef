// Running the analysis, with progress and cancel.

import { analysis, need, request } from './analysis.js';
import { announce, button, byId, el, emit, fill, on } from './dom.js';
import { run } from './server.js';

export let lastRun = null;

let running = null, ranWith;

const status = el('span', { id: 'stage' }), meter = el('progress', { max: 1, 'aria-labelledby': status.id, hidden: true });
const control = button('Run the analysis', () => running ? running.abort() : start(), { id: 'run', class: 'primary' });

export const runControls = el('div', { class: 'run' }, status, meter, control);

const fingerprint = () => JSON.stringify([analysis.command, analysis.settings ?? analysis.text, analysis.files]);

export const isCurrent = () => ranWith === fingerprint();

function showProgress({ stage, share }) {
  fill(status, share === undefined ? `${stage}…` : `${stage}: ${Math.floor(100 * share)}%`);
  if (share === undefined)
    meter.removeAttribute('value');
  else
    meter.value = share;
}

function showRunning(controller, outcome) {
  running = controller;
  meter.hidden = !running;
  control.classList.toggle('primary', !running);
  fill(control, running ? 'Cancel' : 'Run the analysis');
  fill(status, outcome);
}

export async function start() {
  const own = new AbortController(), { command } = analysis;
  showRunning(own);
  fill(byId('trouble'));
  showProgress({ stage: 'Starting' });
  announce('Running the analysis.');
  let outcome = '';
  try {
    await need('settings');
    const sent = fingerprint();
    lastRun = { command, ...await run(command, request(), own.signal, showProgress) };
    ranWith = sent;
    announce('The results are ready.');
    // Someone who has gone on editing is left where they are.
    if (isCurrent())
      emit('go', { step: 'results' });
    else
      outcome = 'Finished: see Results.';
    emit('ran');
  } catch (error) {
    if (own.signal.aborted)
      announce(outcome = 'Cancelled.');
    else
      emit('trouble', error);
  }
  if (running === own)
    showRunning(null, outcome);
}

on('begun', () => {
  running?.abort();
  showRunning(null);
  lastRun = null;
});
