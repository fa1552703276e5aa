import { useSyncExternalStore } from 'react';

const KEY = 'viewsmith-token';
const listeners = new Set<() => void>();
let isRefused = false;

function setRefused(value: boolean): void {
  isRefused = value;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function hasToken(): boolean {
  return sessionStorage.getItem(KEY) !== null;
}

export function authorization(token = sessionStorage.getItem(KEY)): Record<string, string> {
  return token ? { authorization: `Bearer ${token}` } : {};
}

/** It lasts as long as the tab. */
export function keepToken(token: string): void {
  sessionStorage.setItem(KEY, token);
  setRefused(false);
}

/** Loads the console afresh, so that nothing of the team stays in memory. */
export function forgetToken(): void {
  sessionStorage.removeItem(KEY);
  location.assign(import.meta.env.BASE_URL);
}

export function askForToken(): void {
  setRefused(true);
}

export function useNeedsToken(): boolean {
  return useSyncExternalStore(subscribe, () => isRefused);
}
