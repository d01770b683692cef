// Saving the work as one file, and opening it again.

import { analysis, begin, change, get, mayReplace, namesFile, need, request, set } from './analysis.js';
import { commandFor } from './commands.js';
import { announce, button, byId, el, fill, on, saveAs } from './dom.js';
import { picker } from './file-field.js';
import { catalogue, openProject, packProject, preview, upload } from './server.js';

const isProject = file => /\.(ripen|zip)$/i.test(file.name);
const isAnalysis = file => /\.ya?ml$/i.test(file.name);

async function unpack(file) {
  const {
    command,
    analysis: text,
    files,
  } = isProject(file) ? await openProject(file) : { analysis: await file.text() };
  const isKnown = catalogue.commands.some(({ name }) => name === command);
  if (isKnown) return { command, text, files };
  const { settings } = await preview('analysis', { analysis: text }).catch(() => ({ settings: { research: true } }));
  return { command: commandFor(text, settings), text, files };
}

/** Opens a project, a zip of results or an analysis file, with any data that were chosen beside it. */
async function open(chosen) {
  const saved = chosen.filter(file => isProject(file) || isAnalysis(file));
  if (saved.length !== 1) {
    throw new Error(
      'Choose one project (.ripen), zip of results or analysis file (.yaml), with any data that it lacks. ' +
        'To begin from data alone, choose a question first.',
    );
  }
  if (!mayReplace()) return;
  const { command, text, files = {} } = await unpack(saved[0]);
  const held = Object.entries(files);
  const hadData = held.length > 0;
  for (const file of chosen.filter(each => each !== saved[0])) held.push([file.name, await upload(file)]);
  begin(command, text, Object.fromEntries(held), { name: saved[0].name.replace(/\.\w+$/, ''), savesData: hadData });
}

// A file that was replaced is still held, and must not be saved with the others.
const dataInUse = () => Object.entries(analysis.files).filter(([name]) => namesFile(name));

const state = () => JSON.stringify([analysis.command, analysis.settings ?? analysis.text, analysis.files]);

async function save(name, savesData, choosesFolder) {
  const fileName = `${name}.ripen`;
  const place = choosesFolder && (await showSaveFilePicker({ suggestedName: fileName }));
  // Without its file, nothing else would say what unit the analysis's times are in.
  if (!savesData && analysis.settings && analysis.unit && get('trial.file') && !get('trial.unit'))
    set('trial.unit', analysis.unit);
  const before = state();
  // A text with a fault in it is saved as it stands.
  await need('text').catch(() => {});
  const files = Object.fromEntries(savesData ? dataInUse() : []);
  const project = await packProject(analysis.command, { ...request(), files });
  if (place) await project.stream().pipeTo(await place.createWritable());
  else saveAs(fileName, project);
  change({ name, savesData, isSaved: true, edited: state() !== before }, true);
  announce(`Saved ${fileName}.`);
}

// This needs no server, so the work can be kept even after Ripen has stopped.
const rescue = () =>
  button(
    'Download the analysis alone',
    () => saveAs('analysis.yaml', new Blob([`# Run: ripen ${analysis.command}\n${request().analysis}`])),
    { class: 'link' },
  );

function saveDialog() {
  const data = dataInUse().map(([name]) => name);
  const name = el('input', {
    type: 'text',
    id: 'project-name',
    value: analysis.name ?? get('report.title') ?? 'appraisal',
  });
  const withData = el('input', { type: 'checkbox', checked: analysis.savesData === true });
  const trouble = el('div', { role: 'alert' });
  const saver = choosesFolder => () =>
    save(name.value.trim().replace(/\.ripen$/i, '') || 'appraisal', withData.checked, choosesFolder).then(
      () => dialog.close(),
      error =>
        fill(trouble, error.name !== 'AbortError' && el('p', { class: 'problem' }, error.message, ' ', rescue())),
    );
  const dialog = el(
    'dialog',
    { class: 'card', 'aria-labelledby': 'save-title', onclose: () => dialog.remove() },
    el('h2', { id: 'save-title' }, 'Save the project'),
    el(
      'p',
      {},
      'One file holds the question and everything in the forms. Open it here to go on, or run it from the command line.',
    ),
    el('div', { class: 'field' }, el('label', { for: name.id }, 'Name of the project'), name),
    data.length > 0 &&
      el(
        'div',
        { class: 'field ticks' },
        el('label', {}, withData, 'Include the data'),
        el(
          'p',
          { class: 'hint' },
          `${data.join(', ')}. The project is not encrypted: with patient data in it, keep it only ` +
            'where those may be kept. Without the data, Ripen asks for them when you open it.',
        ),
      ),
    trouble,
    el(
      'div',
      { class: 'row' },
      button('Download', saver(false), { class: 'primary' }),
      'showSaveFilePicker' in window && button('Save in a folder…', saver(true)),
      button('Cancel', () => dialog.close(), { class: 'link' }),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}

const status = el('span', { class: 'note', id: 'saved-status' });

function showStatus() {
  status.classList.toggle('unsaved', Boolean(analysis.edited));
  fill(status, analysis.edited ? 'Changes not saved' : analysis.isSaved && `Saved as ${analysis.name}.ripen`);
}

export function offerSaving() {
  fill(byId('project'), status, button('Save project', saveDialog));
  showStatus();
  on('changed', showStatus);
  addEventListener('beforeunload', event => analysis.edited && event.preventDefault());
  addEventListener('keydown', event => {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey) || !analysis.command) return;
    event.preventDefault();
    if (!document.querySelector('dialog')) saveDialog();
  });
}

export const opener = () =>
  el(
    'div',
    { class: 'field' },
    el('h2', {}, el('label', { for: 'saved' }, 'Or open saved work')),
    picker(
      'Choose or drop a project (.ripen), a zip of results or an analysis file (.yaml), with any data that it lacks',
      open,
      { id: 'saved', multiple: true },
    ),
  );
