// node list-exports.js PACKAGE: prints each export, each member of a class and each codec, a line each.
'use strict';
const lanepack = require(process.argv[2]);

function listMembers(name, object) {
  for (const key of Reflect.ownKeys(object)) {
    const { value, get } = Object.getOwnPropertyDescriptor(object, key);
    console.log(`${name}.${String(key)} ${get ? 'getter' : typeof value}`);
  }
}

for (const [name, value] of Object.entries(lanepack)) {
  console.log(`${name} ${typeof value}`);
  if (!/^[A-Z]/.test(name)) continue;
  listMembers(name, value);
  listMembers(`${name}.prototype`, value.prototype);
}
for (const name of lanepack.codecNames)
  console.log(`${name} is a ${lanepack.getCodec(name).constructor.name}`);
