/** Lists the vendors whose pin settings can be decoded. */
import type { Vendor } from '../vendor';
import { atmel } from './atmel';
import { espressif } from './espressif';
import { nordic } from './nordic';
import { nxpIocon } from './nxp-iocon';
import { nxpIomuxc } from './nxp-iomuxc';
import { nxpPort } from './nxp-port';
import { raspberryPi } from './raspberry-pi';
import { silabsDbus, silabsGecko } from './silabs';
import { stm32 } from './stm32';

/** Where two know a GPIO controller's compatible, the first that can name its pins does. */
export const VENDORS: readonly Vendor[] = [
  nordic,
  stm32,
  nxpIocon,
  nxpPort,
  nxpIomuxc,
  espressif,
  raspberryPi,
  atmel,
  silabsDbus,
  silabsGecko,
];
