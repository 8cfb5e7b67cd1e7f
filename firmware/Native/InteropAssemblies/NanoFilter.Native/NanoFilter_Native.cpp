// The native half of the assembly NanoFilter.Native. Managed arrays move, so no pointer into one outlasts a call.
#include "nfl_engine.h"

#include <nanoCLR_Interop.h>
#include <nanoCLR_Runtime.h>

namespace {

// Engine.cs has the same number, so a call that lands in another method's slot is found out.
const CLR_INT32 GREETING = 0x4E464C01;
const size_t CHUNK = 64;

template <typename T> struct Span {
    T *items;
    size_t length;
};

// A null array is an empty one.
template <typename T> Span<T> ArrayIn(CLR_RT_HeapBlock &argument) {
    CLR_RT_HeapBlock_Array *array = argument.DereferenceArray();
    return array == nullptr ? Span<T>{nullptr, 0}
                            : Span<T>{reinterpret_cast<T *>(array->GetFirstElement()), array->m_numOfElements};
}

int32_t IntIn(CLR_RT_HeapBlock &argument) { return argument.NumericByRef().s4; }

HRESULT Give(CLR_RT_StackFrame &stack, int32_t result) {
    stack.SetResult_I4(result);
    return S_OK;
}

HRESULT Greet(CLR_RT_StackFrame &stack) { return Give(stack, GREETING); }

HRESULT ReadCounters(CLR_RT_StackFrame &stack) {
    const Span<uint32_t> counters = ArrayIn<uint32_t>(stack.Arg0());
    if (counters.length < NFL_COUNTERS) {
        return CLR_E_INVALID_PARAMETER;
    }
    nfl_engine_read_counters(counters.items);
    return S_OK;
}

HRESULT StartStream(CLR_RT_StackFrame &stack) {
    nfl_engine_start_stream(IntIn(stack.Arg0()), IntIn(stack.Arg1()) != 0);
    return S_OK;
}

HRESULT ReadStream(CLR_RT_StackFrame &stack) {
    const Span<int32_t> words = ArrayIn<int32_t>(stack.Arg1());
    return Give(stack, nfl_engine_read_stream(static_cast<uint32_t>(IntIn(stack.Arg0())), words.items, words.length));
}

HRESULT Start(CLR_RT_StackFrame &stack) {
    const Span<int32_t> image = ArrayIn<int32_t>(stack.Arg0());
    const Span<int32_t> inputs = ArrayIn<int32_t>(stack.Arg2());
    if (inputs.length > NFL_MAX_CHANNELS) {
        return Give(stack, NFL_BAD_ARGUMENT);
    }

    nfl_wiring wiring = {};
    wiring.period = stack.Arg1().NumericByRef().u8;
    wiring.adc_zero = IntIn(stack.Arg3());
    wiring.dac_channel = IntIn(stack.Arg4());
    wiring.channels = static_cast<int32_t>(inputs.length);
    for (size_t k = 0; k < inputs.length; k++) {
        wiring.adc_channels[k] = inputs.items[k];
    }

    // A debugger restarts the interpreter alone, and the engine would run on with no owner.
    HAL_AddSoftRebootHandler(nfl_engine_stop);
    return Give(stack, nfl_engine_start(image.items, image.length, &wiring));
}

HRESULT Stop(CLR_RT_StackFrame &) {
    nfl_engine_stop();
    return S_OK;
}

// The rest are private to NativeFilter, which has checked their arguments.

HRESULT Check(CLR_RT_StackFrame &stack) {
    const Span<int32_t> image = ArrayIn<int32_t>(stack.Arg0());
    nfl_shape shape = {};
    const nfl_status status = nfl_image_check(image.items, image.length, &shape);
    int32_t *facts = ArrayIn<int32_t>(stack.Arg1()).items;
    facts[0] = shape.words;
    facts[1] = shape.sample_bits;
    facts[2] = shape.decimation;
    return Give(stack, status);
}

HRESULT Clear(CLR_RT_StackFrame &stack) {
    nfl_filter_reset(ArrayIn<int32_t>(stack.Arg0()).items);
    return S_OK;
}

HRESULT Load(CLR_RT_StackFrame &stack) {
    nfl_filter_load(ArrayIn<int32_t>(stack.Arg0()).items, ArrayIn<int32_t>(stack.Arg1()).items);
    return S_OK;
}

template <typename Sample> HRESULT Run(CLR_RT_StackFrame &stack) {
    int32_t *filter = ArrayIn<int32_t>(stack.Arg0()).items;
    const Sample *input = ArrayIn<Sample>(stack.Arg1()).items;
    Sample *output = ArrayIn<Sample>(stack.Arg2()).items;
    const int32_t top = IntIn(stack.Arg4());
    int32_t made = 0;
    for (size_t left = static_cast<size_t>(IntIn(stack.Arg3())); left > 0;) {
        int32_t chunk[CHUNK];
        const size_t count = left < CHUNK ? left : CHUNK;
        for (size_t n = 0; n < count; n++) {
            const int32_t sample = *input++;
            chunk[n] = sample > top ? top : (sample < ~top ? ~top : sample);
        }
        const size_t outputs = nfl_filter_run(filter, chunk, count);
        for (size_t n = 0; n < outputs; n++) {
            output[made++] = static_cast<Sample>(chunk[n]);
        }
        left -= count;
    }
    return Give(stack, made);
}

// A slot for every method of the assembly, in the metadata processor's order. A test holds this to the assembly.
const CLR_RT_MethodHandler METHODS[] = {
    nullptr,      // Engine.get_IsPresent
    Start,        // Engine.Start
    Stop,         // Engine.Stop
    ReadCounters, // Engine.ReadCounters
    StartStream,  // Engine.StartStream
    ReadStream,   // Engine.ReadStream
    Greet,        // Engine.Greet
    nullptr,      // NativeFilter..ctor
    nullptr,      // NativeFilter..ctor
    nullptr,      // NativeFilter.get_Decimation
    nullptr,      // NativeFilter.Process
    nullptr,      // NativeFilter.Process
    nullptr,      // NativeFilter.Reset
    nullptr,      // NativeFilter.RequireRoom
    nullptr,      // NativeFilter.WordsOf
    Check,        // NativeFilter.Check
    Load,         // NativeFilter.Load
    Clear,        // NativeFilter.Clear
    Run<int16_t>, // NativeFilter.RunShorts
    Run<int32_t>, // NativeFilter.RunInts
};

} // namespace

extern const CLR_RT_NativeAssemblyData g_CLR_AssemblyNative_NanoFilter_Native;
const CLR_RT_NativeAssemblyData g_CLR_AssemblyNative_NanoFilter_Native = {
    "NanoFilter.Native", 0xA7B48D3A, METHODS, {1, 0, 0, 0}};
