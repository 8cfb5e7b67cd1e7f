using NanoFilter.Design;
using static NanoFilter.Formats.Exports.Libraries.LibraryMath;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>dsps_fird_s16, with or without decimation. It takes any shift, so the taps stay as they are.</summary>
/// <remarks>It rounds up and wraps. So it shifts further, and its output is scaled back with saturation.</remarks>
internal sealed class EspDspIntegerFir : LibraryKernel
{
    private const int Q15Shift = 15,
        AccumulatorBits = 40,
        MostShift = 31,
        MostGuardBits = 15,
        VectorLanes = 8;

    private const string OnEsp32 = "CONFIG_DSP_OPTIMIZED && dsps_fird_s16_ae32_enabled";

    private readonly FirStage _fir;
    private readonly int _guardBits;

    private EspDspIntegerFir(FirStage fir, int guardBits)
        : base(fir, "dsps_fird_s16") => (_fir, _guardBits) = (fir, guardBits);

    private int Shift => _fir.Shift + _guardBits;

    private long Rounding => Shift <= Q15Shift ? 0x7fff >> (Q15Shift - Shift) : 0x7fffL << (Shift - Q15Shift);

    private bool CannotWrap
    {
        get
        {
            long highest = Rounding + _fir.Taps.Sum(tap => (long)tap * (tap < 0 ? short.MinValue : short.MaxValue));
            long lowest = Rounding + _fir.Taps.Sum(tap => (long)tap * (tap < 0 ? short.MaxValue : short.MinValue));
            long room = 1L << Math.Min(Q15Shift + Shift, AccumulatorBits - 1);
            return Shift <= MostShift && highest < room && lowest >= -room;
        }
    }

    public static IEnumerable<LibraryKernel> For(FirStage fir) =>
        Enumerable
            .Range(0, MostGuardBits + 1)
            .Select(guardBits => new EspDspIntegerFir(fir, guardBits))
            .Where(kernel => kernel.CannotWrap)
            .Take(1);

    public override double[] Run(double[] input) =>
        [
            .. Sums([.. _fir.Taps.Select(tap => (long)tap)], input, _fir.Decimation)
                .Select(sum => SampleFormat.Q15.Saturate((sum + Rounding) >> Shift << _guardBits)),
        ];

    public override LibraryCode Code(StageNames names, string block)
    {
        string stage = names.Field;
        int count = RoundUp(_fir.Length, VectorLanes);
        double[] reversed = [.. Reversed([.. _fir.Taps.Select(tap => (double)tap)], count)];
        string Taps(IEnumerable<double> taps) =>
            Table(
                $"__attribute__((aligned(16))) int16_t {names.Symbol}_taps",
                count,
                SourceText.Wrap(taps.Select(SampleFormat.Q15.Literal), 4)
            );
        (string fields, string call) = EspDspCall.Of(this, stage, SampleFormat.Q15, block);
        call += $"\n#if {OnEsp32}\n{MendsForEsp32(stage, count)}\n#endif";
        return new LibraryCode(
            $"""
            /* Times 2^{_fir.Shift}. The vector kernels want them reversed and padded to a multiple of 8. */
            #if CONFIG_DSP_OPTIMIZED && (dsps_fird_s16_aes3_enabled || dsps_fird_s16_arp4_enabled)
            {Taps(reversed)}
            #else
            {Taps(Enumerable.Reverse(reversed))}
            #endif
            """,
            $"fir_s16_t {stage};\n/* The second half is room to turn the ring in. */\n"
                + $"__attribute__((aligned(16))) int16_t {stage}_history[2 * {count}];{fields}",
            $$"""
            if (dsps_fird_init_s16(&state->{{stage}}, {{names.Symbol}}_taps, state->{{stage}}_history, {{count}},
                    /* decimation */ {{_fir.Decimation}}, /* start */ 0, /* shift */ {{SourceText.Number(
                Q15Shift - Shift
            )}}) != ESP_OK) {
                return 0;
            }
            """,
            _guardBits == 0
                ? call
                : $$"""
                {{call}}
                /* The kernel wraps on overflow. At 1/{{1 << _guardBits}} of the gain it cannot, and this saturates. */
                for (uint32_t i = 0; i < count; i++) {
                    int32_t y = (int32_t)to[i] * {{1 << _guardBits}};
                    to[i] = (int16_t)(y > INT16_MAX ? INT16_MAX : y < INT16_MIN ? INT16_MIN : y);
                }
                """
        )
        {
            Release = $"dsps_fird_s16_aexx_free(&state->{stage});",
        };
    }

    /// <summary>Statements that follow a call of the original ESP32's kernel, and make up for its two faults.</summary>
    private string MendsForEsp32(string stage, int length)
    {
        string turn = $$"""
            /* This kernel forgets its place in the ring, so the ring is turned until the oldest sample is first. */
            uint32_t oldest = count * {{_fir.Decimation}} % {{length}};
            int16_t *ring = state->{{stage}}_history;
            memcpy(ring + {{length}}, ring, oldest * sizeof *ring);
            memmove(ring, ring + oldest, {{length}} * sizeof *ring);
            state->{{stage}}.pos = 0;
            """;
        int outputBits = AccumulatorBits - Shift;
        int sign = 1 << (outputBits - 1);
        return outputBits > Q15Shift
            ? turn
            : $$"""
            {{turn}}
            /* It also fills in zeros above its 40-bit sum, where the sign belongs. */
            for (uint32_t i = 0; i < count; i++) {
                to[i] = (int16_t)(((to[i] & {{2 * sign - 1}}) ^ {{sign}}) - {{sign}});
            }
            """;
    }
}
