using NanoFilter.Design;

namespace NanoFilter.Formats.Exports;

/// <summary>The C functions that the stages of a <see cref="CExport"/> share.</summary>
/// <param name="name">The identifier that the export's symbols start with.</param>
/// <param name="sampleBits">The width of its samples.</param>
internal sealed class CHelpers(string name, int sampleBits)
{
    public string Sample => sampleBits > Limits.NarrowSampleBits ? "int32_t" : "int16_t";

    /// <summary>The type that holds a sample times a tap.</summary>
    public string Product => sampleBits > Limits.NarrowSampleBits ? "int64_t" : "int32_t";

    public string Saturate => $$"""
        /* Rounding relies on >> keeping the sign, which C leaves to the compiler. */
        typedef char {{name}}_right_shift_keeps_the_sign[((int64_t)-1 >> 1) == -1 ? 1 : -1];

        static {{Sample}} {{name}}_saturate(int64_t y)
        {
            return ({{Sample}})(y > {{FullScale - 1}} ? {{FullScale - 1}} : y < -{{FullScale}} ? -{{FullScale}} : y);
        }
        """;

    public string Fill =>
        $$"""
            static void {{name}}_fill({{Sample}} *history, int length, {{Sample}} x)
            {
                for (int i = 0; i < length; i++) {
                    history[i] = x;
                }
            }
            """;

    public string Store =>
        $$"""
            /* Each sample is stored twice, so the window that starts at the newest never wraps. */
            static void {{name}}_store({{Sample}} *history, int *newest, int length, {{Sample}} x)
            {
                *newest = (*newest == 0 ? length : *newest) - 1;
                history[*newest] = x;
                history[*newest + length] = x;
            }
            """;

    public string Cascade =>
        $$"""
            /*
             * Biquads in direct form I, on samples with {{GuardBits}} extra bits. A row of coefficients is b0, b1, b2, a1, a2 times
             * 2^29, and the a terms are subtracted. A row of state is two inputs, two outputs and the last rounding error,
             * which is carried into the next sum.
             */
            static {{Sample}} {{name}}_cascade(const int32_t (*c)[5], int32_t (*z)[5], int sections, {{Sample}} x)
            {
                const int32_t limit = INT32_C(1) << 30;
                int32_t v = (int32_t)x * {{1 << GuardBits}};
                for (int i = 0; i < sections; i++) {
                    int64_t sum = z[i][4] + (int64_t)c[i][0] * v + (int64_t)c[i][1] * z[i][0] + (int64_t)c[i][2] * z[i][1]
                        - (int64_t)c[i][3] * z[i][2] - (int64_t)c[i][4] * z[i][3];
                    int64_t w = (sum + (INT64_C(1) << 28)) >> 29;
                    int32_t held = w >= limit ? limit - 1 : w < -limit ? -limit : (int32_t)w;
                    z[i][4] = held == w ? (int32_t)(sum - w * (INT64_C(1) << 29)) : 0;
                    z[i][1] = z[i][0];
                    z[i][0] = v;
                    z[i][3] = z[i][2];
                    z[i][2] = v = held;
                }
                return {{name}}_saturate((v + {{1 << (GuardBits - 1)}}) >> {{GuardBits}});
            }

            /* Sets the state that a steady input leads to: each section's output is its input times its gain at 0 Hz. */
            static {{Sample}} {{name}}_settle(const int32_t (*c)[5], int32_t (*z)[5], int sections, {{Sample}} x)
            {
                const int32_t limit = INT32_C(1) << 30;
                int32_t v = (int32_t)x * {{1 << GuardBits}};
                for (int i = 0; i < sections; i++) {
                    int64_t above = ((int64_t)c[i][0] + c[i][1] + c[i][2]) * v;
                    int64_t below = (INT64_C(1) << 29) + c[i][3] + c[i][4];
                    int64_t w = below > 0 ? (above + (above < 0 ? -below : below) / 2) / below : above;
                    z[i][0] = z[i][1] = v;
                    z[i][2] = z[i][3] = v = w >= limit ? limit - 1 : w < -limit ? -limit : (int32_t)w;
                }
                return {{name}}_saturate((v + {{1 << (GuardBits - 1)}}) >> {{GuardBits}});
            }
            """;

    /// <summary>One of the native engine's headers, as it is but for its includes of the others.</summary>
    public static string Embedded(string header)
    {
        using var source = new StreamReader(typeof(CHelpers).Assembly.GetManifestResourceStream($"{header}.h")!);
        return source.ReadToEnd().ReplaceLineEndings("\n").Replace("#include \"nfl_kind.h\"\n\n", "").TrimEnd();
    }

    private int FullScale => 1 << (sampleBits - 1);

    private int GuardBits => Section.GuardBitsAt(sampleBits);
}
