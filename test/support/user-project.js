// Projects outside the checkout, with the built package in them, as a user who has installed it has.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith } from './folder.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const MANIFEST = readJson('package.json');
const ADDONS = { ...MANIFEST.optionalDependencies, ...readJson('addons/package.json').optionalDependencies };

export const DEPENDENCIES = Object.keys(MANIFEST.dependencies);
export const RUNTIME_PACKAGES = [...DEPENDENCIES, ...Object.keys(ADDONS)];

/** A folder with `files`, a copy of the package, and links to those of `packages` that this Node has. */
export function projectWith(files, packages) {
  const project = folderWith(files);
  for (const part of ['package.json', ...MANIFEST.files]) {
    cpSync(part, join(project, 'node_modules/mockwright', part), { recursive: true });
  }
  for (const name of packages) {
    const installed = [`addons/node_modules/${name}`, `node_modules/${name}`];
    const target = (name in ADDONS ? installed : installed.slice(1)).find(existsSync);
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    if (target) symlinkSync(realpathSync(target), link);
  }
  return project;
}

/** Runs a program to its end, with none of this process's flags or variables but `env`. */
export function runProgram(program, args, { cwd, env }) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    env: { PATH: process.env.PATH, NO_COLOR: '1', ...env },
    timeout: 100_000,
  });
  if (error) throw error;
  return { status, output: stdout + stderr };
}

export const runNode = (cwd, ...args) => runProgram(process.execPath, args, { cwd });
