#ifndef EXAMPLE_KEYS_H
#define EXAMPLE_KEYS_H

#define INPUT_KEY_ESC   1
#define INPUT_KEY_ENTER 28

#endif
