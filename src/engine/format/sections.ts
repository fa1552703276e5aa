import { TermTable } from '../storage/term-table.js';
import type { FrameReader } from './frame.js';

export function readJson(frame: FrameReader, length: number): unknown {
  const bytes = frame.section(Uint8Array, length);
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw frame.corrupt('its manifest is not JSON');
  }
}

export function readTerms(frame: FrameReader, termCount: number): TermTable {
  const offsets = frame.section(Int32Array, termCount + 1);
  let ordered = offsets[0] === 0;
  for (let id = 0; id < termCount; id++) ordered &&= offsets[id] < offsets[id + 1];
  if (!ordered) throw frame.corrupt('its dictionary is out of order');
  return new TermTable(offsets, frame.section(Uint8Array, offsets[termCount]));
}

export function holdsIdsBelow(column: Int32Array, termCount: number): boolean {
  for (let row = 0; row < column.length; row++) if (column[row] < 0 || column[row] >= termCount) return false;
  return true;
}
