// Filters the ADC into the DAC by itself, on a port's timer and worker. There is one engine.
//
// Three parties share it, and none ever waits for another. The timer calls nfl_engine_tick, the worker
// nfl_engine_work, and the owner the rest. Each count has one writer, is 32 bits wide, and wraps.
#ifndef NFL_ENGINE_H
#define NFL_ENGINE_H

#include "nfl_filter.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    NFL_MAX_CHANNELS = 6,
    NFL_MAX_CONVERSIONS_HZ = 48000, // Of all channels together.
    NFL_COUNTS_PER_MICRO = 40,      // Of a port's clock.
    NFL_NO_DAC = -1,
    NFL_DAC_MID_SCALE = 128,
};

typedef struct {
    uint64_t period; // In microseconds, times 2^24.
    int32_t adc_zero;
    int32_t dac_channel;
    int32_t channels;
    int32_t adc_channels[NFL_MAX_CHANNELS];
} nfl_wiring;

enum {
    NFL_SAMPLES,
    NFL_OVERRUNS, // Ticks that were dropped, because the timer or the worker was late.
    NFL_INPUT_CLIPS,
    NFL_OUTPUT_CLIPS,
    NFL_WORST_LATE_MICROS,
    NFL_OUTPUTS,  // Of one channel.
    NFL_FILTERED, // Samples that the worker has finished.
    NFL_WORK_COUNTS,
    NFL_LONGEST_BLOCK_COUNTS,
    NFL_COUNTERS,
};

// Stops any earlier run first. Only this allocates.
nfl_status nfl_engine_start(const int32_t *image, size_t image_words, const nfl_wiring *wiring);

void nfl_engine_stop(void);

// Those of the last run stay until the next.
void nfl_engine_read_counters(uint32_t counters[NFL_COUNTERS]);

// Starts keeping rows of 16-bit values for the first so many channels, from the next output on. A row has each
// channel's output. With inputs every tick has a row, which has each channel's ADC code and then its latest output.
void nfl_engine_start_stream(int32_t channels, bool has_inputs);

// Reads whole rows with no overrun among them, and returns the count of values. Indices count from the stream's start.
// words[0] gets the first index, which is beyond the one asked for if the ring has moved past that, and words[1] the
// overruns before it. The values follow, two to a word, those with an odd index in the high halves.
int32_t nfl_engine_read_stream(uint32_t index, int32_t *words, size_t room_words);

// What a port calls.

typedef struct {
    int32_t dac_code;
    bool wakes_worker;
} nfl_tick;

// Takes the time at which the interrupt began, counted from the port's start, and an ADC code for each channel. The
// first call is due at 0.
nfl_tick nfl_engine_tick(uint64_t begun_counts, const uint16_t *codes);

// When to tick again, given the time at the end of the interrupt. It is always some way ahead.
uint64_t nfl_engine_next_alarm(uint64_t begun_counts, uint64_t now_counts);

// Filters every block that is whole.
void nfl_engine_work(void);

// What a port provides.

// The samples in a block are given so that a port may hide a conversion behind a tick where they are many.
nfl_status nfl_port_start(const nfl_wiring *wiring, uint32_t block);

// Once it returns, neither the timer nor the worker runs.
void nfl_port_stop(void);

// The low word of the port's clock.
uint32_t nfl_port_now_counts(void);

// Zeroed memory that an interrupt can reach quickly, to be given to free.
void *nfl_port_allocate(size_t bytes);

#ifdef __cplusplus
}
#endif
#endif
