import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { CostModel, Reasoning, StartSearchInput, Strategy } from '../generated/graphql.js';
import { type Draft, textOf } from './draft.js';

const STRATEGIES: Record<Strategy, string> = {
  COVER: 'COVER: bounds how far from the best it is',
  DFS: 'DFS: depth first',
  GSTR: 'GSTR: greedy, by kind of transition',
  EXSTR: 'EXSTR: exhaustive, cheapest first',
  EXNAIVE: 'EXNAIVE: exhaustive, for comparison',
  PRUNING: 'PRUNING: for comparison',
  GREEDY: 'GREEDY: for comparison',
  HEURISTIC: 'HEURISTIC: for comparison',
};

const REASONING: Record<Reasoning, string> = {
  POST_REFORMULATION: 'Reformulate the views',
  PRE_REFORMULATION: 'Reformulate the queries',
  SATURATION: 'Saturate a copy (files only)',
};

const COST_MODELS: Record<CostModel, string> = { CALIBRATED: 'Calibrated on the engine', PAPER: 'As in the paper' };

/** A number that is left empty takes the service's default. */
export const USUAL_SETTINGS = {
  seconds: '',
  megabytes: '',
  strategy: 'COVER' as Strategy,
  reasoning: 'POST_REFORMULATION' as Reasoning,
  costModel: 'CALIBRATED' as CostModel,
  storage: '',
  evaluation: '',
  maintenance: '',
};

type SettingsDraft = typeof USUAL_SETTINGS;

export function settingsOf(draft: SettingsDraft): Omit<StartSearchInput, 'sourceId' | 'workloadId'> {
  const { strategy, reasoning, costModel, megabytes } = draft;
  const number = (text: string): number | null => (text === '' ? null : Number(text));
  return {
    strategy,
    reasoning,
    costModel,
    timeLimitSeconds: number(draft.seconds),
    storageBudgetBytes: megabytes === '' ? null : `${Math.round(Number(megabytes) * 1e6)}`,
    weights: {
      storage: number(draft.storage),
      evaluation: number(draft.evaluation),
      maintenance: number(draft.maintenance),
    },
  };
}

const NUMBER = { type: 'number', min: 0, step: 'any' };

function options(labels: Record<string, string>): { value: string; label: string }[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

export function SettingsFields({ draft, children }: { draft: Draft<SettingsDraft>; children: ReactNode }): ReactNode {
  return (
    <>
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        {children}
        <TextInput
          {...NUMBER}
          label="Time limit in seconds"
          placeholder="30"
          description="It ends sooner if it can do no better."
          {...textOf(draft, 'seconds')}
        />
        <TextInput
          {...NUMBER}
          label="Storage budget in MB"
          placeholder="None"
          description="The most that the views may take."
          {...textOf(draft, 'megabytes')}
        />
      </SimpleGrid>
      <details>
        <summary>More settings</summary>
        <SimpleGrid cols={{ base: 1, sm: 3 }} mt="md">
          <NativeSelect label="Strategy" data={options(STRATEGIES)} {...textOf(draft, 'strategy')} />
          <NativeSelect label="Reasoning" data={options(REASONING)} {...textOf(draft, 'reasoning')} />
          <NativeSelect label="Cost model" data={options(COST_MODELS)} {...textOf(draft, 'costModel')} />
          <TextInput
            {...NUMBER}
            label="Weight of storage"
            placeholder="1"
            description="Raise it for smaller views."
            {...textOf(draft, 'storage')}
          />
          <TextInput
            {...NUMBER}
            label="Weight of evaluation"
            placeholder="1"
            description="Raise it for faster answers."
            {...textOf(draft, 'evaluation')}
          />
          <TextInput
            {...NUMBER}
            label="Weight of maintenance"
            placeholder="0.5"
            description="Raise it for data that changes often."
            {...textOf(draft, 'maintenance')}
          />
        </SimpleGrid>
      </details>
    </>
  );
}
