// The engine on an original ESP32, under ESP-IDF 5.5. THIS FILE HAS NEVER BEEN LINKED OR RUN: it has only been compiled
// against the headers of 5.5.4.
//
// nanoCLR has core 1, so the timer's interrupt and the worker take core 0. The owner must have opened the ADC and DAC
// channels, which sets their pins, width and attenuation, and must leave them alone until the engine stops.
#include "nfl_engine.h"

#include <driver/adc.h>
#include <driver/gptimer.h>
#include <esp_attr.h>
#include <esp_heap_caps.h>
#include <esp_private/sar_periph_ctrl.h>
#include <freertos/FreeRTOS.h>
#include <freertos/semphr.h>
#include <freertos/task.h>
#include <hal/adc_ll.h>
#include <hal/dac_ll.h>
#include <sdkconfig.h>
#include <stdatomic.h>

#if !CONFIG_IDF_TARGET_ESP32 || CONFIG_FREERTOS_UNICORE
#error "The engine needs an original ESP32 with both cores."
#endif

// The interrupt calls code in flash, so it must wait while the flash is written. The engine counts the ticks lost.
#if CONFIG_GPTIMER_ISR_CACHE_SAFE
#error "Turn CONFIG_GPTIMER_ISR_CACHE_SAFE off."
#endif

enum { SPARE_CORE = 0, WORKER_STACK_BYTES = 4096, WORKER_PRIORITY = configMAX_PRIORITIES - 4, ADC1_CHANNELS = 8 };

static struct {
    const nfl_wiring *wiring;
    bool is_pipelined;
    gptimer_handle_t timer;
    TaskHandle_t worker;
    SemaphoreHandle_t turn; // The worker gives it once it has started or failed to, and once it has stopped.
    StaticSemaphore_t turn_memory;
    esp_err_t failure;
    atomic_bool is_stopping;
} port;

static inline uint16_t collect(void) {
    while (!adc_oneshot_ll_get_event(ADC_LL_EVENT_ADC1_ONESHOT_DONE)) {
    }
    return (uint16_t)adc_oneshot_ll_get_raw_result(ADC_UNIT_1);
}

// A conversion takes about 10 us. One fast channel's is collected a tick after it is started, so that none waits.
static inline void convert(uint16_t *codes) {
    if (port.is_pipelined) {
        codes[0] = collect();
        adc_oneshot_ll_start(ADC_UNIT_1);
        return;
    }
    for (int32_t k = 0; k < port.wiring->channels; k++) {
        adc_oneshot_ll_set_channel(ADC_UNIT_1, port.wiring->adc_channels[k]);
        adc_oneshot_ll_start(ADC_UNIT_1);
        codes[k] = collect();
    }
}

static IRAM_ATTR bool on_alarm(gptimer_handle_t timer, const gptimer_alarm_event_data_t *event, void *unused) {
    (void)unused;
    uint16_t codes[NFL_MAX_CHANNELS];
    convert(codes);
    const nfl_tick tick = nfl_engine_tick(event->count_value, codes);
    if (port.wiring->dac_channel != NFL_NO_DAC) {
        dac_ll_update_output_value((dac_channel_t)port.wiring->dac_channel, (uint8_t)tick.dac_code);
    }

    // An alarm that has passed by now goes off at once.
    const gptimer_alarm_config_t next = {.alarm_count = tick.due_counts};
    gptimer_set_alarm_action(timer, &next);
    BaseType_t is_woken = pdFALSE;
    if (tick.wakes_worker) {
        vTaskNotifyGiveFromISR(port.worker, &is_woken);
    }
    return is_woken == pdTRUE;
}

// An interrupt is served by the core that asks for it, so the worker does.
static esp_err_t start_timer(void) {
    const gptimer_config_t config = {
        .clk_src = GPTIMER_CLK_SRC_DEFAULT,
        .direction = GPTIMER_COUNT_UP,
        .resolution_hz = NFL_COUNTS_PER_MICRO * 1000000,
    };
    const gptimer_event_callbacks_t callbacks = {.on_alarm = on_alarm};
    const gptimer_alarm_config_t first = {.alarm_count = 1};
    esp_err_t error = gptimer_new_timer(&config, &port.timer);
    error = error != ESP_OK ? error : gptimer_register_event_callbacks(port.timer, &callbacks, NULL);
    error = error != ESP_OK ? error : gptimer_set_alarm_action(port.timer, &first);
    error = error != ESP_OK ? error : gptimer_enable(port.timer);
    return error != ESP_OK ? error : gptimer_start(port.timer);
}

static void work(void *unused) {
    (void)unused;
    port.worker = xTaskGetCurrentTaskHandle();
    port.timer = NULL;

    // The driver powers the ADC down after each reading, unless another user holds it. Its own reading selects the
    // controller and the channel, and leaves a finished conversion for the first tick.
    sar_periph_ctrl_adc_oneshot_power_acquire();
    adc1_get_raw((adc1_channel_t)port.wiring->adc_channels[0]);
    port.failure = start_timer();
    if (port.failure == ESP_OK) {
        xSemaphoreGive(port.turn);

        // The owner only raises the flag: it cannot know that this task is still there to be notified.
        while (!atomic_load(&port.is_stopping)) {
            ulTaskNotifyTake(pdTRUE, 1);
            nfl_engine_work();
        }
        gptimer_stop(port.timer);
    }
    if (port.timer != NULL) {
        gptimer_disable(port.timer);
        gptimer_del_timer(port.timer);
    }
    sar_periph_ctrl_adc_oneshot_power_release();
    xSemaphoreGive(port.turn);
    vTaskDelete(NULL);
}

nfl_status nfl_port_start(const nfl_wiring *wiring, uint32_t block) {
    bool is_wired = wiring->dac_channel >= NFL_NO_DAC && wiring->dac_channel <= DAC_CHAN_1;
    for (int32_t k = 0; k < wiring->channels; k++) {
        is_wired = is_wired && wiring->adc_channels[k] >= 0 && wiring->adc_channels[k] < ADC1_CHANNELS;
    }
    if (!is_wired) {
        return NFL_BAD_ARGUMENT;
    }

    port.wiring = wiring;
    port.is_pipelined = wiring->channels == 1 && block > 1;
    port.turn = port.turn != NULL ? port.turn : xSemaphoreCreateBinaryStatic(&port.turn_memory);
    atomic_store(&port.is_stopping, false);
    if (xTaskCreatePinnedToCore(work, "nanofilter", WORKER_STACK_BYTES, NULL, WORKER_PRIORITY, NULL, SPARE_CORE) !=
        pdPASS) {
        return NFL_OUT_OF_MEMORY;
    }
    xSemaphoreTake(port.turn, portMAX_DELAY);
    return port.failure == ESP_OK ? NFL_OK : NFL_FAILED;
}

void nfl_port_stop(void) {
    atomic_store(&port.is_stopping, true);
    xSemaphoreTake(port.turn, portMAX_DELAY);
}

uint64_t nfl_port_now_counts(void) {
    uint64_t counts = 0;
    gptimer_get_raw_count(port.timer, &counts);
    return counts;
}

void *nfl_port_allocate(size_t bytes) { return heap_caps_calloc(1, bytes, MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT); }
