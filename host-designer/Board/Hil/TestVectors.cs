using NanoFilter.Design;

namespace NanoFilter.Board.Hil;

/// <summary>Inputs that between them reach every coefficient, both rails and the largest sum.</summary>
internal static class TestVectors
{
    private const int SamplesPerSection = 32;
    private const int TapsPerSection = 10;
    private const int InstructionsPerTap = 4;

    /// <summary>
    /// The longest stretch of a decimator's vector. A board takes about a millisecond for each sample.
    /// </summary>
    private const int MaxStretch = 25_000;

    /// <summary>Whether the vectors are long enough for a sample to pass through the whole filter.</summary>
    public static bool Cover(Filter filter) => filter.Decimation == 1 || SpanOf(filter) <= MaxStretch;

    public static (string Name, int[] Input)[] For(Filter filter)
    {
        int span = (int)(Cover(filter) ? SpanOf(filter) : MaxStretch),
            factor = filter.Decimation;
        int low = LowestOf(filter),
            high = ~low;
        int length = span + Math.Clamp(32 * factor, 256, MaxStretch);
        var random = new Random(1);

        // Every other stretch is quieter, so that a filter with gain is also seen while it does not saturate.
        int stretch = Math.Max(64, 8 * factor);
        int[] noise = [.. Enumerable.Range(0, length).Select(n => random.Next(low, -low) >> (n / stretch % 2 * 3))];
        int[] worst = WorstCase(filter, span);
        (string, int[])[] common =
        [
            ("impulse", Pulse(low, ImpulseWidth(filter), span)),
            ("noise", noise),
            (
                "rails",
                [
                    .. Enumerable.Repeat(high, span),
                    .. Enumerable.Repeat(low, span),
                    .. Enumerable.Range(0, 64).Select(n => n % 2 == 0 ? high : low),
                ]
            ),
            ("worst case", [.. worst, .. worst.Select(x => ~x)]),
        ];
        return filter.IsPlain ? common : [.. common, ("steps", [.. Steps(filter, random).Take(length + span)])];
    }

    /// <summary>Roughly what a sample costs the board, as the taps of a FIR that takes as long.</summary>
    public static int WorkInTaps(Filter filter) => filter.Stages.Sum(stage => SizeOf(stage).WorkInTaps);

    /// <summary>The latest output after each input, and 0 before the first, which is what a board sends back.</summary>
    public static int[] Expected(Filter filter, int[] input)
    {
        int[] outputs = [.. input];
        new FilterProcessor(filter).Process(outputs, outputs);
        int factor = filter.Decimation;
        return
        [
            .. Enumerable
                .Range(1, input.Length)
                .Select(taken => taken < factor ? 0 : outputs[taken / factor - 1]),
        ];
    }

    private static int LowestOf(Filter filter) => -1 << (filter.SampleBits - 1);

    private static int[] Pulse(int level, int width, int length) =>
        [.. Enumerable.Range(0, length).Select(n => n < width ? level : 0)];

    /// <summary>
    /// A median removes anything shorter than half its length, and a decimator spreads one sample thin.
    /// </summary>
    private static int ImpulseWidth(Filter filter) =>
        (int)
            Math.Min(
                MaxStretch,
                filter.Stages.Max(stage =>
                    Math.Max(filter.Decimation, InputsFor(filter, stage) * ShortestPulse(stage))
                )
            );

    /// <summary>Each sample takes the sign of the weight that it will have, so that all add up at the end.</summary>
    /// <remarks>A pipeline has no such weights as a whole, so there they are those of its first stage.</remarks>
    private static int[] WorstCase(Filter filter, int span)
    {
        Filter weighed = filter.IsPlain
            ? filter
            : filter with
            {
                Stages = [filter.Stages[0].Match<Stage>(fir => fir with { Decimation = 1 }, s => s, s => s)],
            };

        // The end must fall on an output that is kept.
        int length = span + (filter.Stages[0].Factor - span % filter.Stages[0].Factor) % filter.Stages[0].Factor;
        int low = LowestOf(filter);
        return [.. Expected(weighed, Pulse(low, 1, length)).Reverse().Select(y => y > 0 ? low : ~low)];
    }

    /// <summary>Levels of every size and length, which reach the stages that noise is too quick for.</summary>
    private static IEnumerable<int> Steps(Filter filter, Random random)
    {
        for (int longest = 2 * ImpulseWidth(filter), low = LowestOf(filter); ;)
        {
            int level = random.Next(low, -low) >> (random.Next(4) == 0 ? random.Next(filter.SampleBits - 1) : 0);
            for (int left = random.Next(longest); left >= 0; left--)
            {
                yield return level;
            }
        }
    }

    /// <summary>The inputs for which the filter's response is followed.</summary>
    private static long SpanOf(Filter filter) =>
        Math.Max(16, 4L * filter.Decimation)
        + filter.Stages.Sum(stage => InputsFor(filter, stage) * SizeOf(stage).SpanSamples);

    /// <summary>How many inputs the filter takes for each of a stage's.</summary>
    private static long InputsFor(Filter filter, Stage stage) => (long)Math.Round(filter.RateHz / stage.RateHz);

    private static int ShortestPulse(Stage stage) => stage.Match(_ => 1, _ => 1, other => other.ShortestPulse);

    /// <summary>The samples for which a stage's response is followed, and its work for each.</summary>
    private static (int SpanSamples, int WorkInTaps) SizeOf(Stage stage) =>
        stage.Match(
            fir => (fir.Length, fir.Length / fir.Decimation + 1),
            iir => (SamplesPerSection * iir.Sections.Length, TapsPerSection * iir.Sections.Length),
            other => (other.Span, other.Work(idleTicks: 0).Native / InstructionsPerTap)
        );
}
