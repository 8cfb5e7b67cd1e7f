// Runs the engine twice on the image in a file, and prints all that it takes, plays and streams: first with the
// inputs, then without.
// With the PC's port it runs on threads. With SCRIPTED it is its own port, whose interrupt takes the microseconds in
// the last argument, and the timer and the worker each stall once.
#include "nfl_port_pc.h"

#include <inttypes.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 6000, ROOM = 29, MOST_WORDS = 4096 };

static int32_t image[MOST_WORDS];
static nfl_wiring wiring = {.adc_zero = 2000, .adc_channels = {0, 1, 2, 3, 4, 5}};
static uint16_t taken[SAMPLES][NFL_MAX_CHANNELS];
static int32_t played[SAMPLES];
static uint32_t noise = 1;
static uint32_t place;
static uint64_t interrupt_counts;

static uint32_t counter(int which) {
    uint32_t counters[NFL_COUNTERS];
    nfl_engine_read_counters(counters);
    return counters[which];
}

// A dropped tick leaves the count of samples as it is, so the next one takes its place in the log.
static uint16_t read_adc(int32_t channel) {
    noise = (noise * 1664525U) + 1013904223U;
    place = counter(NFL_SAMPLES);
    if (place < SAMPLES) {
        taken[place][channel] = (uint16_t)(noise >> 20);
    }
    return (uint16_t)(noise >> 20);
}

static void write_dac(int32_t code) {
    if (place < SAMPLES) {
        played[place] = code;
    }
}

#ifdef SCRIPTED
static uint64_t now_counts;
static uint64_t shortest_rest_counts = UINT64_MAX;
static uint32_t ticks;

nfl_status nfl_port_start(const nfl_wiring *given, uint32_t block) {
    now_counts = ticks = 0;
    return given != NULL && block > 0 ? NFL_OK : NFL_FAILED;
}

void nfl_port_stop(void) {
    printf("ticks %" PRIu32 " %" PRIu64 " %" PRIu64 "\n", ticks, now_counts, shortest_rest_counts);
}

uint32_t nfl_port_now_counts(void) { return (uint32_t)now_counts; }

void *nfl_port_allocate(size_t bytes) { return calloc(1, bytes); }

// A flash write holds the timer off for 10 ms. Later the worker is kept from running for 100 ticks.
static void pass_time(void) {
    for (int i = 0; i < 7; i++, ticks++) {
        uint16_t codes[NFL_MAX_CHANNELS] = {0};
        for (int32_t k = 0; k < wiring.channels; k++) {
            codes[k] = read_adc(k);
        }
        now_counts += ticks == 1000 ? 10000 * NFL_COUNTS_PER_MICRO : 0;
        const nfl_tick tick = nfl_engine_tick(now_counts, codes);
        write_dac(tick.dac_code);
        const uint64_t end_counts = now_counts + interrupt_counts;
        now_counts = nfl_engine_next_alarm(now_counts, end_counts);
        const uint64_t rest_counts = now_counts > end_counts ? now_counts - end_counts : 0;
        shortest_rest_counts = rest_counts < shortest_rest_counts ? rest_counts : shortest_rest_counts;
        if (ticks == 2100 || (tick.wakes_worker && (ticks < 2000 || ticks > 2100))) {
            nfl_engine_work();
        }
    }
}
#else
static void pass_time(void) { sched_yield(); }
#endif

static void print_read(const char *label, int32_t count, const int32_t *words) {
    if (count > 0) {
        printf("%s %" PRId32, label, count);
        for (int i = 0; i < ROOM; i++) {
            printf(" %" PRId32, words[i]);
        }
        putchar('\n');
    }
}

static void run(size_t words, bool has_inputs) {
    uint32_t value = 0;
    printf("start %d\n", nfl_engine_start(image, words, &wiring));
    nfl_engine_start_stream(wiring.channels, has_inputs);
    while (counter(NFL_SAMPLES) <= SAMPLES) {
        int32_t reply[ROOM] = {0};
        pass_time();
        const int32_t count = nfl_engine_read_stream(value, reply, ROOM);
        print_read(has_inputs ? "pairs" : "outputs", count, reply);
        value = (uint32_t)(reply[0] + count);
    }
    nfl_engine_stop();
    for (int n = 0; n < SAMPLES; n++) {
        printf("sample %" PRId32, played[n]);
        for (int32_t k = 0; k < wiring.channels; k++) {
            printf(" %d", taken[n][k]);
        }
        putchar('\n');
    }
    printf("counts %" PRIu32 " %" PRIu32 " %" PRIu32 " %" PRIu32 "\n", counter(NFL_SAMPLES), counter(NFL_OVERRUNS),
           counter(NFL_INPUT_CLIPS), counter(NFL_WORST_LATE_MICROS));
}

int main(int argc, char **argv) {
    FILE *file = argc == 4 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL) {
        abort();
    }
    const size_t words = fread(image, sizeof *image, MOST_WORDS, file);
    memcpy(&wiring.period, &image[4], sizeof wiring.period);
    wiring.channels = argv[2][0] - '0';
    interrupt_counts = strtoul(argv[3], NULL, 10) * NFL_COUNTS_PER_MICRO;
#ifndef SCRIPTED
    nfl_pins = (nfl_pc_pins){read_adc, write_dac};
#endif
    run(words, true);
    run(words, false);
    return fclose(file);
}
