#ifndef EXAMPLE_UNITS_H
#define EXAMPLE_UNITS_H

#define KIB(count) ((count) << 10)
#define KHZ(count) (1000 * (count))
#define MHZ(count) KHZ(KHZ(count))

#endif
