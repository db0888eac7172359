/** The rules of a build and of its C files, in the order in which they run. Of two findings with one code and one place, the earlier is reported. */
import { deviceName } from './checks/c/device-name';
import { driverCompatible } from './checks/c/driver-compatible';
import { errorDirective } from './checks/c/error-directive';
import { missingDriver as cMissingDriver } from './checks/c/missing-driver';
import { missingOption } from './checks/c/missing-option';
import { missingProperty as cMissingProperty } from './checks/c/missing-property';
import { nodeDisabled as cNodeDisabled } from './checks/c/node-disabled';
import { undefinedLabel as cUndefinedLabel } from './checks/c/undefined-label';
import { undefinedSymbol as cUndefinedSymbol } from './checks/c/undefined-symbol';
import { cellCount } from './checks/devicetree/cell-count';
import { dependencyLoop } from './checks/devicetree/dependency-loop';
import { deprecatedProperty } from './checks/devicetree/deprecated-property';
import { duplicateLabel } from './checks/devicetree/duplicate-label';
import { includeNotFound } from './checks/devicetree/include-not-found';
import { invalidBinding } from './checks/devicetree/invalid-binding';
import { invalidName } from './checks/devicetree/invalid-name';
import { invalidValue } from './checks/devicetree/invalid-value';
import { missingProperty } from './checks/devicetree/missing-property';
import { nodeDisabled } from './checks/devicetree/node-disabled';
import { parentDisabled } from './checks/devicetree/parent-disabled';
import { referenceDisabled } from './checks/devicetree/reference-disabled';
import { syntaxError } from './checks/devicetree/syntax-error';
import { undefinedLabel } from './checks/devicetree/undefined-label';
import { undefinedMacro } from './checks/devicetree/undefined-macro';
import { unitAddress } from './checks/devicetree/unit-address';
import { unknownCompatible } from './checks/devicetree/unknown-compatible';
import { unknownProperty } from './checks/devicetree/unknown-property';
import { wrongBus } from './checks/devicetree/wrong-bus';
import { wrongType } from './checks/devicetree/wrong-type';
import { explicitPhandle } from './checks/dtc/explicit-phandle';
import { nameProperty } from './checks/dtc/name-property';
import { pluginHeader } from './checks/dtc/plugin-header';
import { dtcUnitAddress } from './checks/dtc/unit-address';
import { addressConflict } from './checks/hardware/address-conflict';
import { busAddress } from './checks/hardware/bus-address';
import { canConfig } from './checks/hardware/can-config';
import { adcChannel } from './checks/hardware/channels/adc-channel';
import { adcChannelNodes } from './checks/hardware/channels/adc-channel-nodes';
import { pwmChannel } from './checks/hardware/channels/pwm-channel';
import { chipSelect } from './checks/hardware/chip-select';
import { clockConfig } from './checks/hardware/clocks/clock-config';
import { selectedClocks } from './checks/hardware/clocks/selected-clocks';
import { codePartition } from './checks/hardware/flash/code-partition';
import { mcubootSlots } from './checks/hardware/flash/mcuboot-slots';
import { keymapLayout } from './checks/hardware/keymap-layout';
import { orphanedDrivers } from './checks/hardware/orphaned-drivers';
import { partitionLayout } from './checks/hardware/partition-layout';
import { dedicatedPins } from './checks/hardware/pins/dedicated-pins';
import { linuxGpios } from './checks/hardware/pins/linux-gpios';
import { pinConflict } from './checks/hardware/pins/pin-conflict';
import { pinFunction } from './checks/hardware/pins/pin-function';
import { pinRange } from './checks/hardware/pins/pin-range';
import { dependencyLoop as kconfigDependencyLoop } from './checks/kconfig/dependency-loop';
import { boardWithoutSoc } from './checks/kconfig/board-without-soc';
import { deprecatedSymbol } from './checks/kconfig/deprecated-symbol';
import { forcedValue } from './checks/kconfig/forced-value';
import { includeNotFound as kconfigIncludeNotFound } from './checks/kconfig/include-not-found';
import { invalidDefinition } from './checks/kconfig/invalid-definition';
import { invalidValue as kconfigInvalidValue } from './checks/kconfig/invalid-value';
import { missingDriver } from './checks/kconfig/missing-driver';
import { overriddenAssignment } from './checks/kconfig/overridden-assignment';
import { promptlessSymbol } from './checks/kconfig/promptless-symbol';
import { syntaxError as kconfigSyntaxError } from './checks/kconfig/syntax-error';
import { undefinedSymbol } from './checks/kconfig/undefined-symbol';
import { unmetDependency } from './checks/kconfig/unmet-dependency';
import { withoutBase } from './checks/no-base/without-base';
import { absentFromTree } from './checks/program/absent-from-tree';
import { driverAssertion } from './checks/program/driver-assertion';
import { initPriority } from './checks/program/init-priority';
import { deviceWithoutDriver, disabledDevice } from './checks/program/undefined-device';
import { fileNotApplied } from './checks/project/file-not-applied';
import { invalidProjectFile } from './checks/project/invalid-project-file';
import { toolLayout } from './checks/project/tool-layout';
import { absentModule, unknownSdk } from './checks/project/unknown-sdk';
import { wrongEncoding } from './checks/project/wrong-encoding';
import { schemaViolation } from './checks/schema/schema-violation';
import type { Declaration, DevicetreeRule } from './rule';

const DEVICETREE_AREAS = {
  Source: [syntaxError, includeNotFound, undefinedMacro, undefinedLabel, duplicateLabel, invalidName],
  Bindings: [
    missingProperty,
    deprecatedProperty,
    unknownProperty,
    wrongType,
    invalidValue,
    cellCount,
    unitAddress,
    unknownCompatible,
    wrongBus,
    invalidBinding,
    dependencyLoop,
  ],
  Status: [nodeDisabled, parentDisabled, referenceDisabled],
  Linux: [pluginHeader, explicitPhandle, nameProperty, dtcUnitAddress, schemaViolation],
  Hardware: [
    addressConflict,
    busAddress,
    chipSelect,
    pinConflict,
    linuxGpios,
    pinRange,
    pinFunction,
    adcChannel,
    pwmChannel,
    clockConfig,
    partitionLayout,
    canConfig,
    keymapLayout,
  ],
};

export const DEVICETREE_RULES: readonly DevicetreeRule[] = [...Object.values(DEVICETREE_AREAS).flat(), withoutBase];
export const PROJECT_RULES = [unknownSdk, absentModule, toolLayout, fileNotApplied, invalidProjectFile, wrongEncoding];
export const KCONFIG_RULES = [
  kconfigSyntaxError,
  kconfigIncludeNotFound,
  undefinedSymbol,
  kconfigInvalidValue,
  promptlessSymbol,
  unmetDependency,
  forcedValue,
  overriddenAssignment,
  deprecatedSymbol,
  kconfigDependencyLoop,
  boardWithoutSoc,
  invalidDefinition,
  missingDriver,
  orphanedDrivers,
  dedicatedPins,
  adcChannelNodes,
  selectedClocks,
  mcubootSlots,
  codePartition,
];
export const PROGRAM_RULES = [absentFromTree, disabledDevice, initPriority, driverAssertion, deviceWithoutDriver];
export const C_RULES = [
  cUndefinedLabel,
  cMissingProperty,
  cNodeDisabled,
  cMissingDriver,
  errorDirective,
  cUndefinedSymbol,
  missingOption,
  deviceName,
  driverCompatible,
];

/** The areas are the manual's headings. */
export const RULES: Readonly<Record<string, readonly Declaration[]>> = {
  ...DEVICETREE_AREAS,
  Project: PROJECT_RULES,
  Kconfig: KCONFIG_RULES,
  Drivers: PROGRAM_RULES,
  'C files': C_RULES,
};
