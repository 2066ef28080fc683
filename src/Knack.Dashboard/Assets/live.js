// Keeps the page current, and sends its forms. It polls rather than hold a stream open: a browser allows six connections
// to one server, and with six tabs Stop would have to queue.
import { morph } from './morph.js';
import { addReplayControls } from './replay.js';

const CONTROL_EVERY = 300, PAGE_EVERY = 700, PATIENCE = 5000, ARMING = 500, MESSAGE_LASTS = 8000; // milliseconds
const LOST = 'No connection to Knack. This page is out of date, and Stop cannot reach the robot.';

const control = document.getElementById('control'), alert = document.getElementById('alert');
const dates = new Intl.DateTimeFormat(undefined, {
  month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', second: '2-digit',
});
const parse = text => new DOMParser().parseFromString(text, 'text/html');
const armed = new WeakSet(), restored = new WeakSet();
let title = document.title, version = '', messageTimer;

function say(text) {
  clearTimeout(messageTimer);
  if (alert.textContent !== text) alert.textContent = text;
  if (text !== LOST) messageTimer = setTimeout(() => { alert.textContent = ''; }, MESSAGE_LASTS);
}

// Repeats a task, never twice at once. It rests three times as long as the task took, within limits, so that a busy project
// leaves play its share of the processor. Calling the result wakes it early.
function repeat(task, every) {
  let wake = () => {}, due;
  (async () => {
    for (;;) {
      const start = performance.now();
      due = false;
      await task().catch(() => {});
      const rest = Math.min(Math.max(every, 3 * (performance.now() - start)), 15 * every);
      if (!due) await new Promise(resolve => { wake = resolve; setTimeout(resolve, rest); });
    }
  })();
  return () => { due = true; wake(); };
}

// A button that moves the robot is dead for a moment after it appears, or a double click would answer the next question too.
function arm() {
  for (const button of control.querySelectorAll('[data-moves] button')) {
    if (armed.has(button)) continue;
    armed.add(button);
    button.setAttribute('aria-disabled', 'true');
    setTimeout(() => button.removeAttribute('aria-disabled'), ARMING);
  }
}

// Start keeps its last choices. Whoever steps one rollout at a time must not set off a night's play with the next press.
function restoreChoices() {
  const form = document.getElementById('start');
  if (!form || restored.has(form)) return;
  const pageSkill = location.pathname === '/skill' ? new URLSearchParams(location.search).get('name') : null;
  for (const list of form.querySelectorAll('select')) {
    const wanted = (list.name === 'skill' ? pageSkill : null) ?? sessionStorage.getItem(list.name);
    if ([...list.options].some(option => option.value === wanted)) list.value = wanted;
    list.onchange = () => sessionStorage.setItem(list.name, list.value);
  }

  // The skills are missing until the project has been read.
  if (form.skill.length > 1) restored.add(form);
}

function localiseDates(root) {
  for (const time of root.querySelectorAll('time')) time.textContent = dates.format(new Date(time.dateTime));
}

async function refreshControl() {
  let panel;
  try {
    const response = await fetch('/control', { signal: AbortSignal.timeout(PATIENCE) });
    if (response.ok) panel = parse(await response.text()).body;
  } finally {
    document.body.classList.toggle('lost', !panel);
    if (!panel) say(LOST);
    else if (alert.textContent === LOST) say('');
  }

  if (!panel) return;
  const hadFocus = control.contains(document.activeElement);
  const asked = control.querySelector('.question');
  morph(control, panel);
  arm();
  restoreChoices();

  // Focus goes to the question, never to an answer, so that a held key gives none.
  const question = control.querySelector('.question');
  if (question && question !== asked && (hadFocus || document.activeElement === document.body)) question.focus();
  else if (hadFocus && !control.contains(document.activeElement)) control.querySelector('.state').focus();
  document.title = question ? `Your turn · ${title}` : title;
}

async function refreshPage() {
  if (document.hidden || document.readyState === 'loading') return;
  const response = await fetch(location.href, { headers: { 'If-None-Match': version } });
  const fresh = parse(await response.text());
  if (!fresh.getElementById('page')) return;
  [title, version] = [fresh.title, response.headers.get('ETag') ?? ''];
  localiseDates(fresh);
  morph(document.getElementById('page'), fresh.getElementById('page'));
}

function enhancePage() {
  localiseDates(document);
  document.querySelectorAll('.replay').forEach(addReplayControls);
}

async function send(form, submitter) {
  try {
    const body = new URLSearchParams(new FormData(form, submitter));
    const response = await fetch(form.action, { method: 'POST', body, keepalive: true });
    say(response.ok ? '' : await response.text());
  } catch {
    say(LOST);
  }

  wakeControl();
  wakePage();
}

addEventListener('submit', event => {
  if (event.target.method !== 'post') return;
  event.preventDefault();
  if (!event.submitter?.hasAttribute('aria-disabled')) send(event.target, event.submitter);
});
addEventListener('keydown', event => {
  // In a list, Escape only closes it.
  if (event.key === 'Escape' && !event.repeat && !event.target.closest('select')) send(document.querySelector('.stop'));
});
addEventListener('visibilitychange', () => { wakeControl(); wakePage(); });

// The controls come alive at once, even while a slow page is still on its way.
if (document.readyState === 'loading') addEventListener('DOMContentLoaded', enhancePage);
else enhancePage();
arm();
restoreChoices();
const wakeControl = repeat(refreshControl, CONTROL_EVERY);
const wakePage = repeat(refreshPage, PAGE_EVERY);
