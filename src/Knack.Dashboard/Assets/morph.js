// Makes an element's children like another's by changing only what differs, so that focus, scrolling, open menus and
// selected text survive. Children are matched by id, and otherwise by position. What has data-keep is left alone.
export function morph(current, wanted) {
  const named = new Map([...current.children].filter(child => child.id).map(child => [child.id, child]));
  const stays = new Set([...wanted.children].map(child => child.id));
  for (const [id, child] of named) {
    if (!stays.has(id)) child.remove();
  }

  let next = current.firstChild;
  for (const child of [...wanted.childNodes]) {
    const match = child.id ? named.get(child.id) : next?.nodeName === child.nodeName && !next.id ? next : null;
    if (!match) {
      current.insertBefore(child, next);
      continue;
    }

    while (next && next !== match && !next.id) next = drop(next);
    if (next === match) next = next.nextSibling;
    else current.insertBefore(match, next);
    update(match, child);
  }

  while (next) next = drop(next);
}

function drop(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function update(current, wanted) {
  if (current.isEqualNode(wanted)) return;
  if (current.nodeType !== Node.ELEMENT_NODE) {
    current.nodeValue = wanted.nodeValue;
  } else if (!current.hasAttribute('data-keep')) {
    for (const name of current.getAttributeNames()) {
      if (!wanted.hasAttribute(name) && name !== 'open' && name !== 'aria-disabled') current.removeAttribute(name);
    }

    for (const { name, value } of wanted.attributes) {
      if (current.getAttribute(name) !== value) current.setAttribute(name, value);
    }

    morph(current, wanted);
  }
}
