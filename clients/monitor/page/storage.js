// What this browser keeps across a reload. Where storage is forbidden or full, it lasts as long as the page.

// Two lines may share one host, under different paths.
const scoped = (key) => `${new URL(".", location).pathname} ${key}`;

// All tabs share what is stored, unless it is for THIS_TAB.
export const THIS_TAB = "sessionStorage";

const unsaved = new Map();

export function recall(key, store = "localStorage") {
  try {
    return unsaved.get(key) ?? JSON.parse(window[store].getItem(scoped(key))) ?? {};
  } catch {
    return {};
  }
}

export function remember(key, value, store = "localStorage") {
  try {
    window[store].setItem(scoped(key), JSON.stringify(value));
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
  }
}
