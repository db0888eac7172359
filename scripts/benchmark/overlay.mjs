// Overlays of any size that suit any Zephyr board, since they bring their own emulated controllers.
import path from 'node:path';

/** The usual overlay is one group: a GPIO port, an I2C bus, two sensors, an LED and a button. */
function group(index) {
  const address = (0xf0000000 + index * 0x200).toString(16);
  return `
	port${index}: port-${index} {
		compatible = "zephyr,gpio-emul";
		gpio-controller;
		#gpio-cells = <2>;
	};

	i2c@${address} {
		compatible = "zephyr,i2c-emul-controller";
		reg = <0x${address} 4>;
		#address-cells = <1>;
		#size-cells = <0>;
		clock-frequency = <100000>;

		weather@76 {
			compatible = "bosch,bme280";
			reg = <0x76>;
		};

		motion@18 {
			compatible = "st,lis2dh";
			reg = <0x18>;
			irq-gpios = <&port${index} 2 GPIO_ACTIVE_HIGH>;
		};
	};

	lamps-${index} {
		compatible = "gpio-leds";
		lamp {
			gpios = <&port${index} 0 GPIO_ACTIVE_LOW>;
		};
	};

	keys-${index} {
		compatible = "gpio-keys";
		key {
			gpios = <&port${index} 1 GPIO_PULL_UP>;
			zephyr,code = <2>;
		};
	};
`;
}

export const overlayIn = (application) => path.join(application, 'app.overlay');

/** Each edit gives another text. */
export function overlayText(groups, edit) {
  const body = Array.from({ length: groups }, (_, index) => group(index)).join('');
  return `/ {\n\tzephyr,user {\n\t\tcount = <${edit}>;\n\t};\n${body}};\n`;
}

/** Inside the first group's port. */
export const CURSOR = { position: { line: 7, character: 2 } };
