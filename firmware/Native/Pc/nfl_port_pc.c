#include "nfl_port_pc.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum {
    NANOS_PER_COUNT = 1000 / NFL_COUNTS_PER_MICRO,
    LONGEST_SLEEP_COUNTS = 10000 * NFL_COUNTS_PER_MICRO,
    ADC_MID_SCALE = 2048,
};

nfl_pc_pins nfl_pins;

static struct {
    const nfl_wiring *wiring;
    uint64_t start_nanos;
    pthread_t timer;
    pthread_t worker;
    sem_t blocks;
    atomic_bool is_stopping;
} port;

static uint64_t now_nanos(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return ((uint64_t)now.tv_sec * 1000000000) + (uint64_t)now.tv_nsec;
}

static uint64_t read_timer(void) { return (now_nanos() - port.start_nanos) / NANOS_PER_COUNT; }

static uint64_t tick(uint64_t begun_counts) {
    uint16_t codes[NFL_MAX_CHANNELS];
    for (int32_t k = 0; k < port.wiring->channels; k++) {
        codes[k] = nfl_pins.read_adc != NULL ? nfl_pins.read_adc(port.wiring->adc_channels[k]) : ADC_MID_SCALE;
    }
    const nfl_tick done = nfl_engine_tick(begun_counts, codes);
    if (nfl_pins.write_dac != NULL && port.wiring->dac_channel != NFL_NO_DAC) {
        nfl_pins.write_dac(done.dac_code);
    }
    if (done.wakes_worker) {
        sem_post(&port.blocks);
    }
    return nfl_engine_next_alarm(begun_counts, read_timer());
}

static void *keep_time(void *unused) {
    for (uint64_t due_counts = 0; !atomic_load(&port.is_stopping);) {
        const uint64_t now_counts = read_timer();
        if (now_counts >= due_counts) {
            due_counts = tick(now_counts);
        } else {
            const uint64_t counts = due_counts - now_counts;
            const long nanos = NANOS_PER_COUNT * (long)(counts < LONGEST_SLEEP_COUNTS ? counts : LONGEST_SLEEP_COUNTS);
            nanosleep(&(struct timespec){.tv_nsec = nanos}, NULL);
        }
    }
    return unused;
}

static void *work(void *unused) {
    while (!atomic_load(&port.is_stopping)) {
        sem_wait(&port.blocks);
        nfl_engine_work();
    }
    return unused;
}

static void stop_worker(void) {
    atomic_store(&port.is_stopping, true);
    sem_post(&port.blocks);
    pthread_join(port.worker, NULL);
}

nfl_status nfl_port_start(const nfl_wiring *wiring, uint32_t block) {
    (void)block;
    port.wiring = wiring;
    port.start_nanos = now_nanos();
    atomic_store(&port.is_stopping, false);
    if (sem_init(&port.blocks, 0, 0) != 0 || pthread_create(&port.worker, NULL, work, NULL) != 0) {
        return NFL_FAILED;
    }
    if (pthread_create(&port.timer, NULL, keep_time, NULL) != 0) {
        stop_worker();
        return NFL_FAILED;
    }
    return NFL_OK;
}

void nfl_port_stop(void) {
    stop_worker();
    pthread_join(port.timer, NULL);
    sem_destroy(&port.blocks);
}

uint32_t nfl_port_now_counts(void) { return (uint32_t)read_timer(); }

void *nfl_port_allocate(size_t bytes) { return calloc(1, bytes); }
