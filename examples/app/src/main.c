/*
 * Things to try:
 * - Hover over led0, current_speed or CONFIG_APP_STATION_NAME.
 * - Press Ctrl+Space inside DT_NODELABEL().
 * - Change weather to uart1, then apply the quick fix.
 */

#include <zephyr/device.h>
#include <zephyr/drivers/gpio.h>
#include <zephyr/kernel.h>

#define LED DT_ALIAS(led0)
#define CONSOLE DT_CHOSEN(zephyr_console)

static const struct gpio_dt_spec led = GPIO_DT_SPEC_GET(LED, gpios);
static const struct device *const sensor = DEVICE_DT_GET(DT_NODELABEL(weather));

int main(void)
{
	printk("%s, at %d baud\n", CONFIG_APP_STATION_NAME, DT_PROP(CONSOLE, current_speed));

	return gpio_pin_configure_dt(&led, device_is_ready(sensor) ? GPIO_OUTPUT_ACTIVE : GPIO_OUTPUT_INACTIVE);
}
