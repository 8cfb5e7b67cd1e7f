// The engine on an original ESP32, under ESP-IDF 5.5.
//
// nanoCLR has core 1, so the timer's interrupt and the worker take core 0. The owner must have opened the ADC and DAC
// channels, which sets their pins, width and attenuation, and must leave them alone until the engine stops.
#include "nfl_engine.h"

#include <driver/adc.h>
#include <esp_attr.h>
#include <esp_cpu.h>
#include <esp_heap_caps.h>
#include <esp_intr_alloc.h>
#include <esp_private/periph_ctrl.h>
#include <esp_private/sar_periph_ctrl.h>
#include <freertos/FreeRTOS.h>
#include <freertos/semphr.h>
#include <freertos/task.h>
#include <hal/adc_ll.h>
#include <hal/dac_ll.h>
#include <hal/timer_ll.h>
#include <sdkconfig.h>
#include <soc/interrupts.h>
#include <stdatomic.h>

// This one compiles only after FreeRTOS.h.
#include <esp_freertos_hooks.h>

#if !CONFIG_IDF_TARGET_ESP32 || CONFIG_FREERTOS_UNICORE
#error "The engine needs an original ESP32 with both cores."
#endif

enum { SPARE_CORE = 0, WORKER_STACK_BYTES = 4096, WORKER_PRIORITY = configMAX_PRIORITIES - 4, ADC1_CHANNELS = 8 };

// The last of the four general timers, which nanoFramework does not use. It is driven by its registers, since ESP-IDF's
// driver takes 400 instructions a tick. Its clock is the 80 MHz bus, which the image never slows.
enum { TIMER_GROUP = 1, TIMER = 1, BUS_COUNTS_PER_MICRO = 80 };

static struct {
    const nfl_wiring *wiring;
    bool is_pipelined;
    intr_handle_t interrupt;
    TaskHandle_t worker;
    SemaphoreHandle_t turn; // The worker gives it once it has started or failed to, and once it has stopped.
    StaticSemaphore_t turn_memory;
    esp_err_t failure;
    atomic_bool is_stopping;
} port;

static inline IRAM_ATTR uint16_t collect(void) {
    while (!adc_oneshot_ll_get_event(ADC_LL_EVENT_ADC1_ONESHOT_DONE)) {
    }
    return (uint16_t)adc_oneshot_ll_get_raw_result(ADC_UNIT_1);
}

// A conversion takes about 10 us. One fast channel's is collected a tick after it is started, so that none waits.
static inline IRAM_ATTR void convert(uint16_t *codes) {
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

static inline IRAM_ATTR uint64_t read_timer(void) {
    timer_ll_trigger_soft_capture(&TIMERG1, TIMER);
    return timer_ll_get_counter_value(&TIMERG1, TIMER);
}

static inline IRAM_ATTR void set_alarm(uint64_t counts) {
    timer_ll_set_alarm_value(&TIMERG1, TIMER, counts);
    timer_ll_enable_alarm(&TIMERG1, TIMER, true);
}

static IRAM_ATTR void on_alarm(void *unused) {
    (void)unused;
    const uint64_t begun_counts = read_timer();
    uint16_t codes[NFL_MAX_CHANNELS];
    timer_ll_clear_intr_status(&TIMERG1, TIMER_LL_EVENT_ALARM(TIMER));
    convert(codes);
    const nfl_tick tick = nfl_engine_tick(begun_counts, codes);
    if (port.wiring->dac_channel != NFL_NO_DAC) {
        dac_ll_update_output_value((dac_channel_t)port.wiring->dac_channel, (uint8_t)tick.dac_code);
    }
    if (tick.wakes_worker) {
        BaseType_t is_woken = pdFALSE;
        vTaskNotifyGiveFromISR(port.worker, &is_woken);
        portYIELD_FROM_ISR(is_woken);
    }
    set_alarm(nfl_engine_next_alarm(begun_counts, read_timer()));
}

// An interrupt is served by the core that asks for it, so the worker does. Level 3 goes before the UARTs'. Without the
// IRAM flag it waits while the flash is written, and the engine counts the ticks lost.
static esp_err_t start_timer(void) {
    const esp_err_t error =
        esp_intr_alloc(ETS_TG1_T1_LEVEL_INTR_SOURCE, ESP_INTR_FLAG_LEVEL3, on_alarm, NULL, &port.interrupt);
    if (error != ESP_OK) {
        return error;
    }

    // The group's watchdog normally holds this clock already.
    PERIPH_RCC_ACQUIRE_ATOMIC(PERIPH_TIMG1_MODULE, users) {
        (void)users;
        timer_ll_enable_bus_clock(TIMER_GROUP, true);
    }
    timer_ll_set_clock_prescale(&TIMERG1, TIMER, BUS_COUNTS_PER_MICRO / NFL_COUNTS_PER_MICRO);
    timer_ll_set_count_direction(&TIMERG1, TIMER, GPTIMER_COUNT_UP);
    timer_ll_enable_auto_reload(&TIMERG1, TIMER, false);
    timer_ll_set_reload_value(&TIMERG1, TIMER, 0);
    timer_ll_trigger_soft_reload(&TIMERG1, TIMER);
    timer_ll_enable_intr(&TIMERG1, TIMER_LL_EVENT_ALARM(TIMER), true);
    set_alarm(1);
    timer_ll_enable_counter(&TIMERG1, TIMER, true);
    return ESP_OK;
}

// The interrupt goes first, since it writes the timer's configuration too.
static void stop_timer(void) {
    esp_intr_free(port.interrupt);
    timer_ll_enable_counter(&TIMERG1, TIMER, false);
    timer_ll_enable_alarm(&TIMERG1, TIMER, false);
    timer_ll_enable_intr(&TIMERG1, TIMER_LL_EVENT_ALARM(TIMER), false);
    timer_ll_clear_intr_status(&TIMERG1, TIMER_LL_EVENT_ALARM(TIMER));
    PERIPH_RCC_RELEASE_ATOMIC(PERIPH_TIMG1_MODULE, users) { timer_ll_enable_bus_clock(TIMER_GROUP, users > 0); }
}

// ESP-IDF's idle task gives up its power lock, and each interrupt takes it back first: 500 instructions a tick, half of
// them before the sample. Waiting here instead keeps the lock.
static bool wait_for_interrupt(void) {
    esp_cpu_wait_for_intr();
    return false;
}

static void work(void *unused) {
    (void)unused;
    port.worker = xTaskGetCurrentTaskHandle();

    // The driver powers the ADC down after each reading, unless another user holds it. Its own reading selects the
    // controller and the channel, and leaves a finished conversion for the first tick.
    sar_periph_ctrl_adc_oneshot_power_acquire();
    adc1_get_raw((adc1_channel_t)port.wiring->adc_channels[0]);

    // Without the hook every tick would be late and slow, so a full table of hooks is a failure to start.
    port.failure = esp_register_freertos_idle_hook_for_cpu(wait_for_interrupt, SPARE_CORE);
    if (port.failure == ESP_OK) {
        port.failure = start_timer();
    }
    if (port.failure == ESP_OK) {
        xSemaphoreGive(port.turn);

        // The owner only raises the flag: it cannot know that this task is still there to be notified.
        while (!atomic_load(&port.is_stopping)) {
            ulTaskNotifyTake(pdTRUE, 1);
            nfl_engine_work();
        }
        stop_timer();
    }
    esp_deregister_freertos_idle_hook_for_cpu(wait_for_interrupt, SPARE_CORE);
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

uint32_t nfl_port_now_counts(void) { return (uint32_t)read_timer(); }

void *nfl_port_allocate(size_t bytes) { return heap_caps_calloc(1, bytes, MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT); }
