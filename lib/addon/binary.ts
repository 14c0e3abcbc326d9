// Finds and loads the native addon. It uses no `require`, which bundlers would rewrite.
import fs from 'node:fs';
import path from 'node:path';
import type { Addon } from '../../binding';
import { VERSION } from '../base/version';

/** Absent in a bundle that is an ES module. */
declare const __dirname: string | undefined;

const ownFolder = typeof __dirname === 'string' ? __dirname : undefined;
/** Each file that holds this code lies two folders deep in the package, unless it is a user's bundle. */
const ownPackage = ownFolder && path.dirname(path.dirname(ownFolder));
export const isBundled: boolean = !ownPackage || !fs.existsSync(`${ownPackage}/native/codecs/registry.def`);

function prebuildName(): string {
  if (process.platform !== 'linux') return 'lanepack.node';
  return `lanepack.${process.env.LIBC ?? (fs.existsSync('/etc/alpine-release') ? 'musl' : 'glibc')}.node`;
}

/** The folders that may hold `build/` or `prebuilds/`. For a bundle: its own, and each lanepack that it could require. */
function* packageFolders(): Generator<string> {
  if (process.env.LANEPACK_PREBUILD) {
    yield process.env.LANEPACK_PREBUILD;
  } else if (ownPackage && !isBundled) {
    yield ownPackage;
  } else {
    const script = process.argv.at(1);
    const scriptFolder = script && fs.existsSync(script) ? path.dirname(fs.realpathSync(script)) : undefined;
    // Some bundlers put a made-up, relative path in place of the folder.
    for (let folder of [ownFolder, scriptFolder]) {
      if (folder === undefined || !path.isAbsolute(folder)) continue;
      yield folder;
      for (let below; folder !== below; below = folder, folder = path.dirname(folder))
        yield path.join(folder, 'node_modules', 'lanepack');
    }
  }
}

function open(file: string): Addon {
  const module = { exports: {} as Addon };
  process.dlopen(module, path.resolve(file));
  if (module.exports.version !== VERSION) throw new Error(`${file} is not of lanepack ${VERSION}`);
  return module.exports;
}

/** The first binary that loads. If none does, the error is that of the first. */
export function loadBinary(): { addon: Addon; file: string } {
  const prebuild = ['prebuilds', `${process.platform}-${process.arch}`, prebuildName()];
  const failures: unknown[] = [];
  for (const folder of packageFolders()) {
    for (const parts of [['build', 'Release', 'lanepack.node'], prebuild]) {
      const file = path.join(folder, ...parts);
      try {
        if (fs.existsSync(file)) return { addon: open(file), file };
      } catch (error) {
        failures.push(error);
      }
    }
  }
  const where = process.env.LANEPACK_PREBUILD ? ' in the folder that LANEPACK_PREBUILD names' : '';
  throw failures.length > 0 ? failures[0] : new Error(`there is no ${prebuild.join('/')}${where}`);
}
