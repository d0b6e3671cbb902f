// Everything in the page is built here, from nodes. A string is always text, and never markup.

const handlers = ['onclick', 'onchange'];

function nodesOf(children) {
  return children.flat(Infinity)
    .filter(child => child !== null && child !== undefined && child !== false && child !== '')
    .map(child => (child instanceof Node ? child : document.createTextNode(child)));
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === 'style') Object.assign(element.style, value);
    else if (name.startsWith('on')) element[name] = value;
    else if (value !== null && value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }

  element.append(...nodesOf(children));
  return element;
}

/** An element. The selector is a tag and its classes, as in 'span.badge.sat'; attributes may be left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  if (classes.length > 0) element.className = classes.join(' ');
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  return fill(element, attributes, rest);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

const keyOf = node => node?.dataset?.key;

function update(old, next) {
  if (!(old instanceof Element)) {
    if (old.data !== next.data) old.data = next.data;
    return;
  }

  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name)) old.removeAttribute(name);
  }

  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) === value) continue;

    // The content security policy forbids the attribute, but not the object.
    if (name === 'style') old.style.cssText = value;
    else old.setAttribute(name, value);
  }

  for (const name of handlers) old[name] = next[name];
  patch(old, [...next.childNodes]);
}

/** Gives the parent these children, changing the present ones in place so that focus and selection survive. */
export function patch(parent, ...children) {
  const wanted = nodesOf(children);
  const keys = new Set(wanted.map(keyOf));
  for (const old of [...parent.children]) {
    if (keyOf(old) && !keys.has(keyOf(old))) old.remove();
  }

  wanted.forEach((node, index) => {
    const old = parent.childNodes[index];
    if (old?.nodeName === node.nodeName && keyOf(old) === keyOf(node)) update(old, node);
    else if (old && !keyOf(old) && !keyOf(node)) old.replaceWith(node);
    else parent.insertBefore(node, old ?? null);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}
