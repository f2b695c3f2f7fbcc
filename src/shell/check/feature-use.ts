/** Decides whether a missing command belongs to a feature that pkish leaves out, or is the script's own affair. */

import { featureOfCommand, type LeftOutFeature, refuse } from '#tcl/runtime/left-out';
import { featureNameOfPackage, featuresWith, isPlainlyTk, suggestedFeature } from './features';
import { mayBeOwnCommand } from './missing';
import { type Call, error, type Problem, plainName, type Script } from './model';
import { complaintOf } from './outcome';
import { requestOf } from './packages';
import type { Program } from './program';

/** `subject` is what the script wrote, and `feature` names the C extension if it is a known one. */
function refusal(subject: string, kind: LeftOutFeature, feature: string = kind): Problem {
  const origin = feature === kind ? ':' : ` is part of ${feature}, and`;
  return { ...error(`"${subject}"${origin} ${complaintOf(() => refuse(kind))}`), feature };
}

/** What `interp` has, but refuses to do. */
export function refusedUse(call: Call): Problem | undefined {
  if (plainName(call) !== 'interp') return undefined;
  const [subcommand, first] = call.values;
  const isSafe = subcommand === 'create' && first !== '--' && call.values.includes('-safe');
  const isRefused = isSafe || subcommand === 'limit' || subcommand === 'cancel';
  return isRefused ? refusal(`interp ${subcommand}`, 'safe interpreters and limits') : undefined;
}

export class FeatureUse {
  private readonly known = new Map<Script, Map<string, boolean>>();

  /** `loads` tells whether a library would load. */
  constructor(
    private readonly program: Program,
    private readonly loads: (library: Script) => boolean,
  ) {}

  /** For a command that was not found. */
  problemOf(call: Call): Problem | undefined {
    const { commands } = this.program;
    if (commands.fitsComputedName(call)) return undefined;
    const features = commands.candidatesFor(call).flatMap((fullName) => featuresWith(fullName.replace(/^::/, '')));
    const feature = features.find(({ name }) => this.isMissed(name, call.scope.script));
    if (feature) return refusal(call.name, feature.kind, feature.name);
    const kind = featureOfCommand(call.name);
    return kind === undefined || features.length > 0 ? undefined : refusal(call.name, kind);
  }

  private isMissed(feature: string, script: Script): boolean {
    const answers = this.known.get(script) ?? new Map<string, boolean>();
    this.known.set(script, answers);
    if (!answers.has(feature)) answers.set(feature, this.findUse(feature, script));
    return answers.get(feature) as boolean;
  }

  /** The program asks for the feature and does not get it, or calls a command that can only be the feature's. */
  private findUse(feature: string, script: Script): boolean {
    const companions = this.program.companionsOf(script);
    const calls = companions.filter((other) => other === script || !other.isLibrary).flatMap(({ calls }) => calls);
    const isForFeature = (call: Call): boolean => featureNameOfPackage(requestOf(call)[0] ?? '') === feature;
    const requests = calls.filter((call) => this.program.packages.requests.has(call) && isForFeature(call));
    if (requests.length > 0) return requests.some((request) => this.fails(request));
    return calls.some((call) => suggestedFeature(call)?.name === feature && this.isForeign(call));
  }

  private fails(request: Call): boolean {
    const library = request.scope.script.loads.get(request);
    return library ? !this.loads(library) : this.program.packages.failures.has(request);
  }

  private isForeign(call: Call): boolean {
    const { defined, native } = this.program.commands.meaningsOf(call);
    return defined.length + native.length === 0 && (isPlainlyTk(call) || !mayBeOwnCommand(call, this.program));
  }
}
