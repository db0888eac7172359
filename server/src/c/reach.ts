/** Works out which of the user's code survives the compiler's and the linker's removal of what is never used. */
import { memo } from '../text/memo';
import { CAPITALS, KEYWORD, type Mention, type Owner } from './mentions';
import type { Unit } from './unit';

/** What these macros declare is always linked, and the function that they name is run. */
const STARTS_CODE = /^(K_(KERNEL_)?THREAD_DEFINE|SYS_INIT(_NAMED)?)$/;
/** A chain of calls is followed no further than this. */
const MOST_CALLS = 200;

export class Reach {
  /** These are surely in the image. */
  readonly sure = new Set<Mention>();
  /** These are in the image, unless the compiler can tell that some plain condition never holds. */
  readonly likely = new Set<Mention>();
  private readonly byName = new Map<string, Owner[]>();
  private readonly units = new Map<Owner, Unit>();
  private readonly hanging = new Map<Owner, boolean>();

  /** `isOn` tells whether an option is on. A macro such as `SHELL_CMD_REGISTER` keeps its code when `SHELL` is. */
  constructor(units: readonly Unit[], isOn: (option: string) => boolean) {
    for (const unit of units) for (const owner of unit.mentions().owners) this.units.set(owner, unit);
    const owners = [...this.units.keys()];
    for (const owner of owners) if (owner.name !== undefined) memo(this.byName, owner.name, () => []).push(owner);
    const roots = owners.filter(({ name, isFunction, macro = '' }) =>
      isFunction ? name === 'main' : STARTS_CODE.test(macro),
    );
    const registered = owners.filter(({ macro }) => macro !== undefined && isOn(macro.replace(/_.*/, '')));
    this.spread(this.likely, [...roots, ...registered], (owner) => owner.mentions.filter(isKept));
    this.spread(this.sure, roots, (owner) => this.alwaysRunIn(owner));
  }

  private spread(found: Set<Mention>, roots: readonly Owner[], keptIn: (owner: Owner) => Mention[]): void {
    const reached = new Set(roots);
    for (const owner of reached) {
      for (const mention of keptIn(owner)) {
        found.add(mention);
        const named = this.named(mention);
        if (found === this.likely || named.length === 1) for (const each of named) reached.add(each);
      }
    }
  }

  private alwaysRunIn(owner: Owner): Mention[] {
    if (!owner.isFunction) return STARTS_CODE.test(owner.macro ?? '') ? owner.mentions.filter(isKept) : [];
    const calls = owner.mentions.filter(({ isCall }) => isCall);
    // The compiler drops what follows a call that it knows never to return.
    const last = calls.findIndex((call) => this.named(call).some((each) => this.mayHang(each, 0)));
    return calls
      .slice(0, last < 0 ? undefined : last + 1)
      .filter((each) => each.isAlwaysRun && isKept(each) && each.callees.every(isPlain));
  }

  private mayHang(owner: Owner, depth: number): boolean {
    return memo(this.hanging, owner, () => {
      this.hanging.set(owner, true);
      const callsOne = (mention: Mention): boolean => this.named(mention).some((each) => this.mayHang(each, depth + 1));
      return owner.mayHang || depth > MOST_CALLS || owner.mentions.some((each) => each.isCall && callsOne(each));
    });
  }

  /** What the file defines by itself hides what other files do. */
  private named({ token, owner }: Mention): Owner[] {
    const all = (this.byName.get(token.text) ?? []).filter((each) => each.isFunction || each.mentions.length > 0);
    const own = all.filter((each) => this.units.get(each) === this.units.get(owner));
    return own.length > 0 ? own : all.filter(({ isStatic }) => !isStatic);
  }
}

const isPlain = (callee: string): boolean => /^(|if|return|printk|printf)$/.test(callee);

/** A macro may drop its arguments, as `__ASSERT` and `LOG_DBG` do. */
function isKept({ isGuarded, callees, owner }: Mention): boolean {
  const mayDrop = (callee: string): boolean =>
    callee !== owner.macro && (KEYWORD.test(callee) ? callee.includes('of') : CAPITALS.test(callee));
  return !isGuarded && !callees.some(mayDrop);
}
