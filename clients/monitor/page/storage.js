// What this browser keeps across a reload. The pages work without it, where storage is forbidden or full.

// Two lines may share one host, under different paths.
const scoped = (key) => `${new URL(".", location).pathname} ${key}`;

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(scoped(key))) ?? {};
  } catch {
    return {};
  }
}

export function remember(key, value) {
  try {
    localStorage.setItem(scoped(key), JSON.stringify(value));
  } catch {
    // It is only forgotten.
  }
}
