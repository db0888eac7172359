/** The points on which Zephyr's tools differ. The layers that act on them are told which hold, and know no release. */

/** `project/release.ts` says what each means. */
export type Convention =
  | 'inheritsChildDependencies'
  | 'prefixedIoChannels'
  | 'prefixedCounterCaptures'
  | 'sharedCpuProperties'
  | 'signedValues'
  | 'childPhys'
  | 'readsEveryMap'
  | 'readsDmaRanges'
  | 'noStandardDefaults'
  | 'bindingExamples'
  | 'bindingBounds'
  | 'bindingLengths'
  | 'bindingClasses'
  | 'dependencyModes'
  | 'wideIntegers'
  | 'matchesListElements'
  | 'searchesStringArrays'
  | 'conditionalDependencies'
  | 'trimsShieldNames'
  | 'partitionMacros';

/** An answer may cost the reading of a file, so ask only when it makes a difference. */
export type Conventions = (convention: Convention) => boolean;
