#ifndef EXAMPLE_GPIO_H
#define EXAMPLE_GPIO_H

#define GPIO_ACTIVE_HIGH 0
#define GPIO_ACTIVE_LOW  1
#define GPIO_PULL_UP     16
#define GPIO_PULL_DOWN   32

#endif
