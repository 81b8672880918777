// The programs of the repository's examples/.

import type { Work } from "./protocol.ts";
import { starter } from "./starters.ts";

export interface Example {
  name: string;
  description: string;
  work: Work;
}

/** The build fills this in. */
declare const EXAMPLES: Example[];

const WELCOME = "fizzbuzz.7mat";

const examples = EXAMPLES;

/** What a first visit opens. */
export function welcome(): Work {
  return (exampleCalled(WELCOME) ?? examples[0]).work;
}

export function examplesIn(language: string): Example[] {
  return examples.filter(({ work }) => work.language === language);
}

export function firstExample(language: string): Work {
  return examplesIn(language).at(0)?.work ?? starter(language);
}

export function exampleCalled(file: string): Example | undefined {
  return examples.find((example) => fileName(example) === file);
}

/** The example whose program `work` is. */
export function exampleOf({ language, source }: Work): Example | undefined {
  return examplesIn(language).find(({ work }) => work.source === source);
}

export function fileName({ name, work }: Example): string {
  return `${name}.${work.language}`;
}
