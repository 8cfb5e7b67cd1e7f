// The engine on a POSIX computer, with a thread for the timer and one for the worker.
#ifndef NFL_PORT_PC_H
#define NFL_PORT_PC_H

#include "nfl_engine.h"

// The converters, which the timer's thread calls. Set them before the engine starts. Without them the ADC reads
// mid-scale.
typedef struct {
    uint16_t (*read_adc)(int32_t channel);
    void (*write_dac)(int32_t code);
} nfl_pc_pins;

extern nfl_pc_pins nfl_pins;

#endif
