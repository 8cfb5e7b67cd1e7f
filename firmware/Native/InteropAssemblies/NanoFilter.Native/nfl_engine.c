#include "nfl_engine.h"

#include <stdatomic.h>
#include <stdlib.h>

#ifdef ESP_PLATFORM
#include <esp_attr.h>
#else
#define IRAM_ATTR
#endif

enum {
    PERIOD_SHIFT = 24,
    MAX_PERIOD_MICROS = 1000000000,

    // The worker is woken about this often at most, since that takes some microseconds.
    BLOCK_MICROS = 333,
    MAX_BLOCK = 16,

    // Between two interrupts the core rests for this long, and for a third of the first one's time.
    MIN_REST_COUNTS = 5 * NFL_COUNTS_PER_MICRO,
    BUSY_PER_REST = 3,

    IN_FLIGHT = 2 * MAX_BLOCK,
    RING_VALUES = 1024,
    KEPT_VALUES = 768, // The rest of the ring is for the worker to write while the owner reads.
    READ_HEAD_WORDS = 2,
    MAX_ADC_CODE = 4095,
    DAC_TOP = 255,

    // A stream is one word, so that it changes at once: its channels, a flag, and a number that tells it from the last.
    STREAM_CHANNELS = 7,
    STREAM_HAS_INPUTS = 8,
    STREAM_NUMBER = 16,
};

typedef _Atomic uint32_t shared_word;

// A sample between its tick and the tick that plays its output.
typedef struct {
    uint16_t codes[NFL_MAX_CHANNELS];
    uint32_t overruns;
    int32_t dac_code;
} flight;

typedef struct {
    nfl_wiring wiring;
    uint32_t block;
    int32_t filter_words;
    int32_t decimation;

    // The timer's.
    uint64_t period_counts;
    uint32_t period_fraction;
    uint64_t due_counts;
    uint32_t due_fraction;
    uint32_t until_block;
    int32_t played_code;

    // The worker's.
    int32_t inputs_taken;
    int32_t latest[NFL_MAX_CHANNELS];
    int32_t samples[NFL_MAX_CHANNELS][MAX_BLOCK];

    flight flights[IN_FLIGHT];

    // The owner sets the wanted stream. The worker takes it over at its next output, and notes where it begins.
    shared_word wanted_stream;
    shared_word stream;
    shared_word stream_origin;
    shared_word written;
    shared_word values[RING_VALUES];
    shared_word value_overruns[RING_VALUES];
    int32_t filters[];
} engine_state;

static engine_state *engine;
static shared_word counters[NFL_COUNTERS];

// A count is stored after what it counts, and loaded before.
static inline IRAM_ATTR uint32_t load(shared_word *word) { return atomic_load_explicit(word, memory_order_acquire); }

static inline IRAM_ATTR void store(shared_word *word, uint32_t value) {
    atomic_store_explicit(word, value, memory_order_release);
}

static inline IRAM_ATTR void count(int counter, uint32_t more) {
    store(&counters[counter], load(&counters[counter]) + more);
}

static inline IRAM_ATTR void keep_most(int counter, uint32_t value) {
    if (value > load(&counters[counter])) {
        store(&counters[counter], value);
    }
}

static inline IRAM_ATTR void advance(engine_state *e) {
    e->due_fraction += e->period_fraction;
    e->due_counts += e->period_counts + (e->due_fraction >> PERIOD_SHIFT);
    e->due_fraction &= (1U << PERIOD_SHIFT) - 1;
}

// Deadlines are absolute, so the rate does not drift, and ticks keep their places after an overrun. An output is played
// a fixed number of ticks after its input. If it is not ready then, the tick is dropped whole, so no ring can overflow.
IRAM_ATTR nfl_tick nfl_engine_tick(uint64_t begun_counts, const uint16_t *codes) {
    engine_state *e = engine;
    const uint64_t late_counts = begun_counts > e->due_counts ? begun_counts - e->due_counts : 0;
    uint32_t dropped = 0;
    keep_most(NFL_WORST_LATE_MICROS,
              (late_counts > UINT32_MAX ? UINT32_MAX : (uint32_t)late_counts) / NFL_COUNTS_PER_MICRO);
    for (advance(e); e->due_counts <= begun_counts; advance(e)) {
        dropped++;
    }

    const uint32_t index = load(&counters[NFL_SAMPLES]);
    const uint32_t latency = (2 * e->block) - 1;
    const bool is_ready = index - load(&counters[NFL_FILTERED]) < latency;
    const uint32_t overruns = load(&counters[NFL_OVERRUNS]) + dropped + !is_ready;
    store(&counters[NFL_OVERRUNS], overruns);
    if (!is_ready) {
        return (nfl_tick){e->played_code, false};
    }

    flight *taken = &e->flights[index % IN_FLIGHT];
    e->played_code = e->flights[(index - latency) % IN_FLIGHT].dac_code;
    taken->overruns = overruns;
    for (int32_t k = 0; k < e->wiring.channels; k++) {
        taken->codes[k] = codes[k] & MAX_ADC_CODE;
    }
    store(&counters[NFL_SAMPLES], index + 1);
    e->until_block = (e->until_block == 0 ? e->block : e->until_block) - 1;
    return (nfl_tick){e->played_code, e->until_block == 0};
}

// An interrupt that takes longer than its period would be due again at once, and nothing else would ever run. With a
// rest it falls behind, and the next tick counts what was lost.
IRAM_ATTR uint64_t nfl_engine_next_alarm(uint64_t begun_counts, uint64_t now_counts) {
    const uint32_t rest_counts = (uint32_t)(now_counts - begun_counts) / BUSY_PER_REST;
    const uint64_t rested_counts = now_counts + (rest_counts > MIN_REST_COUNTS ? rest_counts : MIN_REST_COUNTS);
    return engine->due_counts > rested_counts ? engine->due_counts : rested_counts;
}

static void filter_block(engine_state *e, uint32_t first) {
    uint32_t clips = 0;
    for (int32_t k = 0; k < e->wiring.channels; k++) {
        for (uint32_t n = 0; n < e->block; n++) {
            const int32_t code = e->flights[(first + n) % IN_FLIGHT].codes[k];
            const int32_t sample = (code - e->wiring.adc_zero) * 16;
            clips += code == 0 || code == MAX_ADC_CODE || sample <= INT16_MIN || sample > INT16_MAX - 16;
            e->samples[k][n] = nfl_clamp(sample, INT16_MIN, INT16_MAX);
        }
        nfl_filter_run(e->filters + ((ptrdiff_t)k * e->filter_words), e->samples[k], e->block);
    }
    count(NFL_INPUT_CLIPS, clips);
}

static void take_outputs(engine_state *e, uint32_t row) {
    for (int32_t k = 0; k < e->wiring.channels; k++) {
        const int32_t output = e->latest[k] = e->samples[k][row];
        if (output == INT16_MIN || output == INT16_MAX) {
            count(NFL_OUTPUT_CLIPS, 1);
        }
    }
}

static uint32_t keep_value(engine_state *e, uint32_t index, int32_t value, uint32_t overruns) {
    store(&e->values[index % RING_VALUES], (uint16_t)value);
    store(&e->value_overruns[index % RING_VALUES], overruns);
    return index + 1;
}

static void keep_row(engine_state *e, uint32_t stream, const flight *sample) {
    uint32_t index = load(&e->written);
    for (uint32_t k = 0; k < (stream & STREAM_CHANNELS); k++) {
        if (stream & STREAM_HAS_INPUTS) {
            index = keep_value(e, index, sample->codes[k], sample->overruns);
        }
        index = keep_value(e, index, e->latest[k], sample->overruns);
    }
    store(&e->written, index);
}

static void finish_block(engine_state *e, uint32_t first) {
    const uint32_t wanted = load(&e->wanted_stream);
    uint32_t stream = load(&e->stream);
    uint32_t rows = 0;
    for (const uint32_t end = first + e->block; first != end; first++) {
        flight *sample = &e->flights[first % IN_FLIGHT];
        const bool has_output = ++e->inputs_taken == e->decimation;
        if (has_output) {
            e->inputs_taken = 0;
            take_outputs(e, rows++);
            if (stream != wanted) {
                store(&e->stream_origin, load(&e->written));
                store(&e->stream, stream = wanted);
            }
        }
        if (stream != 0 && (has_output || (stream & STREAM_HAS_INPUTS))) {
            keep_row(e, stream, sample);
        }
        const int32_t code = ((e->latest[0] + 128) >> 8) + NFL_DAC_MID_SCALE;
        sample->dac_code = code > DAC_TOP ? DAC_TOP : code;
    }
    count(NFL_OUTPUTS, rows);
}

void nfl_engine_work(void) {
    engine_state *e = engine;
    for (uint32_t first = load(&counters[NFL_FILTERED]); load(&counters[NFL_SAMPLES]) - first >= e->block;) {
        const uint32_t start_counts = nfl_port_now_counts();
        filter_block(e, first);
        finish_block(e, first);
        first += e->block;
        store(&counters[NFL_FILTERED], first);
        const uint32_t spent_counts = nfl_port_now_counts() - start_counts;
        count(NFL_WORK_COUNTS, spent_counts);
        keep_most(NFL_LONGEST_BLOCK_COUNTS, spent_counts);
    }
}

static bool is_valid(const nfl_wiring *wiring) {
    const uint64_t second = (uint64_t)1000000 << PERIOD_SHIFT;
    return wiring->channels >= 1 && wiring->channels <= NFL_MAX_CHANNELS && wiring->adc_zero >= 0 &&
           wiring->adc_zero <= MAX_ADC_CODE && wiring->period <= (uint64_t)MAX_PERIOD_MICROS << PERIOD_SHIFT &&
           wiring->period >= second * (uint32_t)wiring->channels / NFL_MAX_CONVERSIONS_HZ;
}

nfl_status nfl_engine_start(const int32_t *image, size_t image_words, const nfl_wiring *wiring) {
    nfl_engine_stop();
    nfl_shape shape;
    nfl_status status = is_valid(wiring) ? nfl_image_check(image, image_words, &shape) : NFL_BAD_ARGUMENT;
    if (status != NFL_OK || shape.sample_bits != 16) {
        return status != NFL_OK ? status : NFL_TOO_WIDE;
    }

    engine_state *e = nfl_port_allocate(sizeof *e + (sizeof(int32_t) * (size_t)shape.words * (size_t)wiring->channels));
    if (e == NULL) {
        return NFL_OUT_OF_MEMORY;
    }

    const uint64_t period = wiring->period * NFL_COUNTS_PER_MICRO;
    e->wiring = *wiring;
    e->block = (uint32_t)((((uint64_t)BLOCK_MICROS << PERIOD_SHIFT) + wiring->period - 1) / wiring->period);
    e->filter_words = shape.words;
    e->decimation = shape.decimation;
    e->period_counts = period >> PERIOD_SHIFT;
    e->period_fraction = (uint32_t)period & ((1U << PERIOD_SHIFT) - 1);
    e->played_code = NFL_DAC_MID_SCALE;
    for (int i = 0; i < IN_FLIGHT; i++) {
        e->flights[i].dac_code = NFL_DAC_MID_SCALE;
    }
    for (int32_t k = 0; k < wiring->channels; k++) {
        nfl_filter_load(e->filters + ((ptrdiff_t)k * shape.words), image);
    }
    for (int i = 0; i < NFL_COUNTERS; i++) {
        store(&counters[i], 0);
    }

    engine = e;
    status = nfl_port_start(&e->wiring, e->block);
    if (status != NFL_OK) {
        engine = NULL;
        free(e);
    }
    return status;
}

void nfl_engine_stop(void) {
    if (engine != NULL) {
        nfl_port_stop();
        free(engine);
        engine = NULL;
    }
}

void nfl_engine_read_counters(uint32_t copies[NFL_COUNTERS]) {
    for (int i = 0; i < NFL_COUNTERS; i++) {
        copies[i] = load(&counters[i]);
    }
}

void nfl_engine_start_stream(int32_t channels, bool has_inputs) {
    if (engine != NULL && channels >= 1 && channels <= engine->wiring.channels) {
        const uint32_t number = (load(&engine->wanted_stream) / STREAM_NUMBER + 1) * STREAM_NUMBER;
        store(&engine->wanted_stream, number | (uint32_t)channels | (has_inputs ? STREAM_HAS_INPUTS : 0U));
    }
}

int32_t nfl_engine_read_stream(uint32_t index, int32_t *words, size_t room_words) {
    engine_state *e = engine;
    if (room_words <= READ_HEAD_WORDS || room_words > RING_VALUES) {
        return 0;
    }

    words[0] = (int32_t)index;
    words[1] = words[READ_HEAD_WORDS] = 0;
    const uint32_t stream = e == NULL ? 0 : load(&e->stream);
    if (stream == 0 || stream != load(&e->wanted_stream)) {
        return 0;
    }

    const uint32_t row = (stream & STREAM_CHANNELS) * (stream & STREAM_HAS_INPUTS ? 2 : 1);
    const uint32_t origin = load(&e->stream_origin);
    const uint32_t behind = load(&e->written) - origin - index;
    if (behind > INT32_MAX) {
        return 0;
    }

    const uint32_t ready = behind < KEPT_VALUES / row * row ? behind : KEPT_VALUES / row * row;
    index += behind - ready;
    const uint32_t first = origin + index;
    const uint32_t odd = index & 1U;
    const uint32_t room = ((2 * ((uint32_t)room_words - READ_HEAD_WORDS)) - odd) / row * row;
    const uint32_t overruns = load(&e->value_overruns[first % RING_VALUES]);
    uint32_t n = 0;
    for (; n < ready && n < room && load(&e->value_overruns[(first + n) % RING_VALUES]) == overruns; n++) {
        const uint32_t value = load(&e->values[(first + n) % RING_VALUES]);
        int32_t *word = &words[READ_HEAD_WORDS + ((odd + n) / 2)];
        *word = (int32_t)((odd + n) % 2 == 0 ? value : (uint32_t)*word | value << 16);
    }
    words[0] = (int32_t)index;
    words[1] = (int32_t)overruns;

    // The worker does not wait for a reader, so the values count only if it has not begun to overwrite them.
    return load(&e->written) - first <= RING_VALUES - row ? (int32_t)n : 0;
}
