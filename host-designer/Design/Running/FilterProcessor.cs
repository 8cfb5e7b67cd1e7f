namespace NanoFilter.Design;

/// <summary>Runs a filter on Q15 samples, giving the firmware's bits. State is kept between calls.</summary>
public sealed class FilterProcessor
{
    private readonly (Stage Stage, long[] State)[] _stages;

    /// <summary>Starts a quantized filter from rest.</summary>
    public FilterProcessor(Filter filter) =>
        _stages = [.. filter.Stages.Select(stage =>
            (stage, new long[stage is FirStage fir ? fir.Taps.Length : 5 * ((IirStage)stage).Sections.Length]))];

    /// <summary>Filters the samples in place.</summary>
    public void Process(Span<short> samples)
    {
        foreach ((Stage stage, long[] state) in _stages)
        {
            foreach (ref short sample in samples)
            {
                long y = stage is FirStage fir ? Step(fir, state, sample) : Step((IirStage)stage, state, sample);
                sample = (short)Math.Clamp(y, short.MinValue, short.MaxValue);
            }
        }
    }

    private static long Step(FirStage fir, long[] history, long x)
    {
        Array.Copy(history, 0, history, 1, history.Length - 1);
        history[0] = x;
        long sum = 1L << (fir.Shift - 1);
        for (int i = 0; i < history.Length; i++)
        {
            sum += fir.Taps[i] * history[i];
        }

        return sum >> fir.Shift;
    }

    private static long Step(IirStage iir, long[] state, long x)
    {
        long v = x << 13;
        for (int i = 0; i < iir.Sections.Length; i++)
        {
            long[] c = iir.Sections[i].ToQ29();
            Span<long> z = state.AsSpan(5 * i, 5);
            long sum = z[4] + c[0] * v + c[1] * z[0] + c[2] * z[1] - c[3] * z[2] - c[4] * z[3];
            long w = (sum + (1 << 28)) >> 29, held = Math.Clamp(w, -(1 << 30), (1 << 30) - 1);
            (z[0], z[1], z[2], z[3], z[4]) = (v, z[0], held, z[2], held == w ? sum - (w << 29) : 0);
            v = held;
        }

        return (v + (1 << 12)) >> 13;
    }
}
