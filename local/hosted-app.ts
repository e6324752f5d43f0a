import { randomUUID } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import Module from 'node:module';
import library from '@azure/functions';
import type { InvocationContext, LogLevel, TriggerMetadata } from '@azure/functions';

export interface Trigger {
  type: string;
  methods?: string[];
  route?: string;
  authLevel?: string;
  queueName?: string;
  schedule?: string;
}

export interface HostedFunction {
  name: string;
  trigger: Trigger;
  invoke(input: unknown, triggerMetadata?: TriggerMetadata, invocationId?: string): Promise<unknown>;
}

export interface HostedApp {
  functions: HostedFunction[];
  runHooks(name: 'appStart' | 'appTerminate'): Promise<void>;
}

interface Registration {
  name: string;
  bindings: Record<string, Trigger>;
}

type Handler = (input: unknown, context: InvocationContext) => unknown;

export function logLine(level: LogLevel, ...parts: unknown[]): void {
  const prefix = `${new Date().toISOString().slice(11, 19)} ${level === 'information' ? 'info' : level}`;
  console.log('%s', prefix, ...parts);
}

/**
 * Loads the same files that Azure does. The Functions library hands its registrations to a module that only the
 * real worker provides, so this answers for that module.
 */
export async function loadApp(): Promise<HostedApp> {
  const functions: HostedFunction[] = [];
  const hooks: { name: string; callback: (context: object) => unknown }[] = [];
  const disposable = { dispose: () => undefined };

  provideModule('@azure/functions-core', {
    setProgrammingModel: () => undefined,
    log: () => undefined,
    registerFunction(registration: Registration, handler: Handler) {
      functions.push(toHostedFunction(registration, handler));
      return disposable;
    },
    registerHook(name: string, callback: (context: object) => unknown) {
      hooks.push({ name, callback });
      return disposable;
    },
  });

  const folder = new URL('../functions/', import.meta.url);
  for (const file of (await readdir(folder)).filter((name) => name.endsWith('.js'))) {
    await import(new URL(file, folder).href);
  }

  async function runHooks(name: string): Promise<void> {
    for (const hook of hooks.filter((candidate) => candidate.name === name))
      await hook.callback({ hookData: {} });
  }
  return { functions, runHooks };
}

function provideModule(name: string, exports: object): void {
  Module.prototype.require = new Proxy(Reflect.get(Module.prototype, 'require'), {
    apply: (require, module, args: [string]): unknown =>
      args[0] === name ? exports : Reflect.apply(require, module, args),
  });
}

function toHostedFunction({ name, bindings }: Registration, handler: Handler): HostedFunction {
  const trigger = Object.values(bindings).find(({ type }) => type.endsWith('Trigger'));
  if (!trigger) throw new Error(`The function ${name} has no trigger.`);
  async function invoke(
    input: unknown,
    triggerMetadata?: TriggerMetadata,
    invocationId: string = randomUUID(),
  ): Promise<unknown> {
    const context = new library.InvocationContext({
      functionName: name,
      invocationId,
      triggerMetadata,
      logHandler: logLine,
    });
    return await handler(input, context);
  }
  return { name, trigger, invoke };
}
