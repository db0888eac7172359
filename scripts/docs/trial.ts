/** Runs a rule's example in memory, so that its page shows what the product really says and fixes. */
import fs from 'node:fs';
import path from 'node:path';
import { readProgram } from '../../server/src/program/programs';
import type { Diagnostic } from '../../server/src/rules/diagnose';
import { finished } from '../../server/src/text/pace';
import { openC } from '../../test/fixtures/c-file';
import { WITH_DRIVERS } from '../../test/fixtures/drivers';
import { open, relative } from '../../test/fixtures/editor';
import { MemoryDisk, PROJECT_ROOT, TOP } from '../../test/fixtures/memory-disk';
import { runOn } from '../../test/fixtures/shell';
import { WORKSPACE } from '../../test/fixtures/zephyr';
import type { Example } from './rule-notes';

type Files = Record<string, string>;
type Side = 'wrong' | 'right';

export interface Report {
  readonly file: string;
  readonly severity: string;
  readonly code: string;
  readonly message: string;
}

export interface Fixes {
  /** The titles of the quick fixes that an editor offers. */
  readonly offered: readonly string[];
  /** The titles of those that `--fix` applies. */
  readonly applied: readonly string[];
}

/** This is the demo board of `examples/`, with an application that only turns on the drivers that examples use. */
function demoWorkspace(): Files {
  const top = path.join(PROJECT_ROOT, 'examples');
  const names = fs.readdirSync(top, { recursive: true, encoding: 'utf8' }).map((name) => name.replaceAll('\\', '/'));
  const kept = names.filter((name) => !name.startsWith('app/') && fs.statSync(path.join(top, name)).isFile());
  return {
    ...Object.fromEntries(kept.map((name) => [name, fs.readFileSync(path.join(top, name), 'utf8')])),
    'app/prj.conf': 'CONFIG_SENSOR=y\nCONFIG_CAN=y\n',
  };
}

/** The board that an example names decides its workspace. One that names none has only its own files. */
const WORKSPACES: Readonly<Record<string, Files>> = {
  demo_board: demoWorkspace(),
  anvil: WORKSPACE,
  'anvil/a1': WITH_DRIVERS,
};

function filesOf({ files, args }: Example, side: Side): Files {
  const own = files.filter(({ role }) => role === 'given' || role === side).map(({ name, text }) => [name, text]);
  return { ...WORKSPACES[args.at(-1) ?? ''], ...Object.fromEntries(own) };
}

async function check(example: Example, side: Side, ...flags: string[]): Promise<{ stdout: string; stderr: string }> {
  const result = await runOn(new MemoryDisk(filesOf(example, side)), 'check', ...example.args, ...flags);
  if (result.status === 2) throw new Error(result.stderr);
  return result;
}

export async function reportsOn(example: Example, side: Side): Promise<Report[]> {
  const { stdout } = await check(example, side, '--format', 'json');
  return JSON.parse(stdout).diagnostics.map(({ file, severity, code, message }: Report) => ({
    file: relative(file),
    severity,
    code,
    message: message.replaceAll(TOP + path.sep, ''),
  }));
}

export async function fixesFor(example: Example, { file, code }: Report): Promise<Fixes> {
  const found = await diagnosticsInEditor(filesOf(example, 'wrong'), file);
  const offered = found.flatMap((each) => (each.code === code ? each.fixes().map(({ title }) => title) : []));
  const { stderr } = await check(example, 'wrong', '--fix');
  return { offered, applied: Array.from(stderr.matchAll(/^Fixed \S+: (.*)/gm), ([, title = '']) => title) };
}

async function diagnosticsInEditor(base: Files, name: string): Promise<Diagnostic[]> {
  const text = base[name] ?? '';
  if (/\.(c|yaml)$/.test(name)) return openC(text, { name, base }).reports();
  const { service, file } = open(`--- ${name}\n${text}`, { base });
  await service.kconfig.contextOf(file, 'fresh');
  finished(readProgram(service.openFiles.choiceFor(file).build));
  return service.diagnose(file);
}
