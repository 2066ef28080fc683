// Swaps a replay's picture, which can only loop, for the drawing itself with a pause button and a slider.
export async function addReplayControls(frame) {
  const picture = frame.querySelector('img');
  const response = await fetch(picture.src);
  if (!response.ok) return;
  const drawing = new DOMParser().parseFromString(await response.text(), 'image/svg+xml').documentElement;
  picture.replaceWith(drawing);
  const seconds = drawing.querySelector('animate')?.getSimpleDuration();
  if (!seconds) return;

  const create = (name, properties) => Object.assign(document.createElement(name), properties);
  const button = create('button', { type: 'button' });
  const slider = create('input', { type: 'range', max: seconds * 0.999, step: seconds / 200, ariaLabel: 'Replay position' });
  const controls = create('div');
  controls.append(button, slider);
  frame.append(controls);

  // Each nested drawing has a clock of its own.
  const clocks = [drawing, ...drawing.querySelectorAll('svg')];
  const run = running => {
    clocks.forEach(clock => (running ? clock.unpauseAnimations() : clock.pauseAnimations()));
    button.textContent = running ? 'Freeze' : 'Animate';
  };
  button.onclick = () => run(drawing.animationsPaused());
  slider.oninput = () => {
    run(false);
    clocks.forEach(clock => clock.setCurrentTime(slider.valueAsNumber));
  };
  setInterval(() => { if (!drawing.animationsPaused()) slider.value = drawing.getCurrentTime() % seconds; }, 100);
  run(!matchMedia('(prefers-reduced-motion: reduce)').matches);
}
