// Ticks the engine, on time, for each ADC code in a file, and writes the DAC's codes to another. The first file has the
// number of channels, the length of an image, the image, and then a word for each code.
#include "nfl_engine.h"

#include <stdio.h>
#include <stdlib.h>

static int32_t words[8192];

nfl_status nfl_port_start(const nfl_wiring *wiring, uint32_t block) {
    return wiring != NULL && block > 0 ? NFL_OK : NFL_FAILED;
}

void nfl_port_stop(void) {}

uint32_t nfl_port_now_counts(void) { return 0; }

// This malloc zeroes.
void *nfl_port_allocate(size_t bytes) { return malloc(bytes); }

int main(int argc, char **argv) {
    FILE *from = argc == 3 ? fopen(argv[1], "rb") : NULL;
    FILE *to = from != NULL ? fopen(argv[2], "wb") : NULL;
    if (to == NULL) {
        abort();
    }
    const int32_t *end = words + fread(words, sizeof *words, sizeof words / sizeof *words, from);
    const int32_t *image = words + 2;
    const nfl_wiring wiring = {
        .period = (uint64_t)image[5] << 32 | (uint32_t)image[4], .adc_zero = 2048, .channels = words[0]};
    if (nfl_engine_start(image, (size_t)words[1], &wiring) != NFL_OK) {
        abort();
    }
    uint64_t now_counts = 0;
    for (const int32_t *code = image + words[1]; code < end; code++) {
        uint16_t codes[NFL_MAX_CHANNELS];
        for (int32_t k = 0; k < wiring.channels; k++) {
            codes[k] = (uint16_t)*code;
        }
        const nfl_tick tick = nfl_engine_tick(now_counts, codes);
        now_counts = nfl_engine_next_alarm(now_counts, now_counts);
        if (fwrite(&tick.dac_code, sizeof tick.dac_code, 1, to) != 1) {
            abort();
        }
        if (tick.wakes_worker) {
            nfl_engine_work();
        }
    }
    return fclose(from) | fclose(to);
}
