// Steps through a trace and draws its heap. All text goes in as text, never as markup.
'use strict';

const CELL = 30;
const ROOT_WIDTH = 84;
const GAP = 34;
const ROOTS_TOP = 6;
const BLOCKS_TOP = 118;
const BLOCK_HEIGHT = 44;

function shape(parent, tag, attributes, text) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.textContent = text ?? '';
  parent.append(node);
  return node;
}

// Blocks keep their places from frame to frame, so that only what a step changes moves.
function placeBlocks(frames) {
  const fields = Math.max(0, ...frames.flatMap(frame => frame.blocks.map(block => block.fields.length)));
  const width = 46 + CELL * fields;
  const places = new Map(frames[0].blocks.map((block, index) => [block.name, 20 + index * (width + GAP)]));
  return { width, places, right: 20 + places.size * (width + GAP) };
}

// The blocks that are lost in the end, each with the frame from which it holds the lost object.
function victimsOf(frames) {
  const victims = new Map();
  frames.at(-1).blocks.forEach((block, index) => {
    if (block.fate === 'lost') {
      victims.set(block.name, frames.findLastIndex(frame => frame.blocks[index].fate === 'free') + 1);
    }
  });
  return victims;
}

function drawRegions(svg, frame, layout) {
  frame.blocks.forEach((block, index) => {
    if (block.region === '' || frame.blocks[index - 1]?.region === block.region) {
      return;
    }
    const after = frame.blocks.findIndex((other, at) => at > index && other.region !== block.region);
    const count = (after < 0 ? frame.blocks.length : after) - index;
    const x = layout.places.get(block.name) - 12;
    const width = count * (layout.width + GAP) - GAP + 24;
    shape(svg, 'rect', { class: 'region', x, y: BLOCKS_TOP - 26, width, height: 142, rx: 8 });
    shape(svg, 'text', { class: 'note region-name', x: x + width / 2, y: BLOCKS_TOP + 108 }, block.region);
  });
}

function drawBlock(svg, block, layout, isVictim) {
  const x = layout.places.get(block.name);
  const classes = ['block', block.colour, block.fate, isVictim ? 'victim' : ''].join(' ');
  const group = shape(svg, 'g', { class: classes, 'data-block': block.name });
  shape(group, 'rect', { class: 'body', x, y: BLOCKS_TOP, width: layout.width, height: BLOCK_HEIGHT, rx: 6 });
  shape(group, 'text', { class: 'name', x: x + 22, y: BLOCKS_TOP + 20 }, block.name);
  shape(group, 'text', { class: 'state', x: x + 22, y: BLOCKS_TOP + 36 }, block.colour || block.fate);
  block.fields.forEach((field, index) => {
    const left = x + 44 + index * CELL;
    shape(group, 'rect', { class: 'cell', x: left, y: BLOCKS_TOP + 9, width: CELL - 4, height: 26, rx: 3 });
    shape(group, 'text', { class: 'note', x: left + CELL / 2 - 2, y: BLOCKS_TOP + 26 }, field.name);
  });
}

function drawArrow(svg, classes, curve, x, y, direction) {
  const group = shape(svg, 'g', { class: `arrow ${classes}` });
  shape(group, 'path', { class: 'shaft', d: `${curve} ${x} ${y - 7 * direction}` });
  shape(group, 'path', { class: 'head', d: `M ${x} ${y} l -4.5 ${-8 * direction} h 9 z` });
}

function drawReferences(svg, frame, layout) {
  const fateOf = name => frame.blocks.find(block => block.name === name)?.fate ?? '';
  const bottom = BLOCKS_TOP + BLOCK_HEIGHT;
  const hang = (x, y, to, classes, depth) => {
    const end = layout.places.get(to) + 16;
    drawArrow(svg, `${classes} ${fateOf(to)}`, `M ${x} ${y} C ${x} ${bottom + depth}, ${end} ${bottom + depth},`, end, bottom, -1);
  };
  frame.roots.forEach((root, index) => {
    const x = 8 + index * (ROOT_WIDTH + 8);
    const middle = x + ROOT_WIDTH / 2;
    shape(svg, 'rect', { class: 'cell root', x, y: ROOTS_TOP, width: ROOT_WIDTH, height: 26, rx: 3 });
    shape(svg, 'text', { class: 'note', x: middle, y: ROOTS_TOP + 17 }, root.name);
    if (layout.places.has(root.to)) {
      const end = layout.places.get(root.to) + 14 + (index % 4) * 10;
      drawArrow(svg, fateOf(root.to), `M ${middle} ${ROOTS_TOP + 26} C ${middle} 80, ${end} 64,`, end, BLOCKS_TOP, 1);
    }
  });
  frame.blocks.forEach((block, place) => {
    const x = layout.places.get(block.name);
    block.fields.forEach((field, index) => {
      if (layout.places.has(field.to)) {
        hang(x + 42 + (index + 0.5) * CELL, BLOCKS_TOP + 35, field.to, '', 34 + 9 * ((place + index) % 3));
      }
    });
    if (layout.places.has(block.forward)) {
      hang(x + 32, bottom, block.forward, 'forward', 60);
    }
  });
}

function start(viewer) {
  const frames = JSON.parse(viewer.dataset.frames);
  const layout = placeBlocks(frames);
  const victims = victimsOf(frames);
  const find = selector => viewer.querySelector(selector);
  const svg = find('svg');
  const width = Math.max(layout.right, 8 + frames[0].roots.length * (ROOT_WIDTH + 8), 340);
  svg.setAttribute('viewBox', `0 0 ${width} 240`);
  svg.style.display = layout.places.size === 0 ? 'none' : '';
  const rows = [...viewer.querySelectorAll('.trace tbody tr')];
  let current;

  function show(wanted) {
    current = Math.max(0, Math.min(frames.length - 1, wanted));
    const frame = frames[current];
    svg.replaceChildren();
    drawRegions(svg, frame, layout);
    frame.blocks.forEach(block => drawBlock(svg, block, layout, current >= victims.get(block.name)));
    drawReferences(svg, frame, layout);
    find('.position').textContent = `Step ${current} of ${frames.length - 1}`;
    find('.words').textContent = `${frame.thread} ${frame.words}`.trim();
    find('.changes').textContent = [frame.action, ...frame.changes].join('\n');
    rows.forEach((row, index) => row.classList.toggle('current', index + 1 === current));
  }

  const moves = {
    Home: () => 0,
    ArrowLeft: () => current - 1,
    ArrowRight: () => current + 1,
    End: () => frames.length,
  };
  viewer.addEventListener('keydown', event => {
    if (event.key in moves && !event.altKey && !event.metaKey) {
      event.preventDefault();
      show(moves[event.key]());
    }
  });
  viewer.querySelectorAll('button').forEach(button => button.addEventListener('click', () => show(moves[button.value]())));
  rows.forEach((row, index) => row.addEventListener('click', () => show(index + 1)));
  find('.stage').hidden = false;
  show(frames.length);
}

document.querySelectorAll('.viewer[data-frames]').forEach(start);

// Paper cannot be clicked.
let opened = [];
addEventListener('beforeprint', () => {
  opened = [...document.querySelectorAll('details:not([open])')];
  opened.forEach(details => (details.open = true));
});
addEventListener('afterprint', () => opened.forEach(details => (details.open = false)));
