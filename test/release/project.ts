// Empty projects that install lanepack as a user would.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root } from '../support/cli';
import { goldenCases } from '../support/golden-cases';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'lanepack-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));
// Some steps compile the addon.
jest.setTimeout(900_000);

/** Returns what it printed, and throws if it fails. */
export function run([command, ...args]: string[], options: SpawnSyncOptions = {}) {
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, {
    cwd: root,
    ...options,
    encoding: 'utf8',
  });
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')}: ${error ?? signal ?? status}\n${stdout}${stderr}`);
  return stdout;
}

export const newFolder = () => fs.mkdtempSync(path.join(scratch, 'project '));

/** The package as it is built now. */
export function pack() {
  const folder = newFolder();
  run(['npm', 'pack', '--ignore-scripts', '--pack-destination', folder]);
  return path.join(folder, fs.readdirSync(folder)[0]);
}

export function install(args: string[], env: NodeJS.ProcessEnv = {}) {
  const cwd = newFolder();
  fs.writeFileSync(path.join(cwd, 'package.json'), '{ "private": true }');
  run(['npm', 'install', '--no-audit', '--no-fund', ...args], { cwd, env: { ...process.env, ...env } });
  return cwd;
}

/** Unpacks a package of npm that holds a program, and returns the program's path. */
export function fetchProgram(name: string, within: string) {
  const cwd = newFolder();
  run(['npm', 'pack', name], { cwd });
  run(['tar', 'xzf', fs.readdirSync(cwd)[0], `package/${within}`], { cwd });
  fs.chmodSync(path.join(cwd, 'package', within), 0o755);
  return path.join(cwd, 'package', within);
}

/** Returns the path of the golden cases, for check-golden.js. Every runtime can read this form. */
export function writeCases() {
  const file = path.join(newFolder(), 'cases.json');
  const tagged = (_: string, value: unknown) =>
    ArrayBuffer.isView(value)
      ? { typed: value.constructor.name, values: Array.from(value as Uint32Array, String) }
      : value;
  fs.writeFileSync(file, JSON.stringify(goldenCases, tagged));
  return file;
}

/** `node` is the command that starts Node. Returns what it ran on. */
export function checkGolden(project: string, node = [process.execPath], env: NodeJS.ProcessEnv = {}) {
  const options = {
    cwd: project,
    env: { ...process.env, LANEPACK_ISA: '', ...env },
  };
  const report = JSON.parse(run([...node, path.join(__dirname, 'check-golden.js'), writeCases()], options));
  expect(report.files).toBe(goldenCases.length);
  return report;
}
