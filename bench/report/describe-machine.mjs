import { readFileSync } from 'node:fs';
import os from 'node:os';

/** The machine, how busy it is now, and the peers' versions. */
export function describeMachine() {
  const { dependencies } = JSON.parse(readFileSync(new URL('../peers/package.json', import.meta.url), 'utf8'));
  const peers = ['@nestjs/core', 'express', 'fastify', 'class-validator', 'class-transformer'];
  return (
    `Machine: ${os.cpus()[0]?.model.trim() ?? 'unknown processor'}, ${os.availableParallelism()} cores, ` +
    `${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()} ${os.arch()}, Node ${process.versions.node}; ` +
    `load average ${os.loadavg()[0].toFixed(2)} at the start.\n` +
    `Peers: ${peers.map((name) => `${name} ${dependencies[name]}`).join(', ')}.`
  );
}
