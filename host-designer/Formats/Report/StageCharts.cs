using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Formats.Report;

/// <summary>What goes on inside a filter: the signal that reaches a stage's levels, and a stage's readout.</summary>
/// <remarks>The start of the input is run again for these, in double precision and a stage at a time.</remarks>
internal static class StageCharts
{
    private const int MaxPoints = 1 << 15,
        FirstShown = 2048,
        ReadoutPoints = 4096;

    /// <param name="filter">The filter.</param>
    /// <param name="input">Its input, as shares of full scale. A missing sample is taken as the one before it.</param>
    /// <param name="startsSteady">Whether the first sample had always been the input.</param>
    public static IEnumerable<Chart> Of(Filter filter, IEnumerable<double> input, bool startsSteady = false)
    {
        int count = 1 + filter.Stages.ToList().FindLastIndex(HasChart);
        double held = 0;
        double[] signal = count == 0 ? [] : [.. input.Select(x => held = double.IsFinite(x) ? x : held)];
        for (int index = 0; index < count && signal.Length > 0; index++)
        {
            Stage stage = filter.Stages[index];
            FloatKernel kernel = FloatProcessor.KernelOf(stage);
            kernel.Prime(startsSteady ? signal[0] : 0);
            (double[] output, double[] readings, int stride) = Run(kernel, signal);
            int number = filter.Groups.Count(group => group.First <= index);
            string name = $"stage {number}";
            if (stage is ParametricStage { GivesEvents: true } detector)
            {
                yield return LevelsChart(detector, name, signal, output) with { Stage = number };
            }

            if (stage is ParametricStage { Readout: { } readout })
            {
                yield return ReadoutChart(readout, name, readings, stride / stage.RateHz) with { Stage = number };
            }

            signal = output;
        }
    }

    /// <summary>The numbers of the stages that have one.</summary>
    public static IEnumerable<int> Numbers(Filter filter) =>
        filter.Groups.Index().Where(group => group.Item.Parts.Any(HasChart)).Select(group => group.Index + 1);

    private static bool HasChart(Stage stage) => stage.GivesEvents || stage is ParametricStage { Readout: not null };

    /// <summary>The outputs, and the kernel's reading after every so many inputs.</summary>
    private static (double[] Output, double[] Readings, int Stride) Run(FloatKernel kernel, double[] input)
    {
        int stride = Math.Clamp(input.Length / ReadoutPoints, 1, FloatKernel.BlockSamples);
        List<double> output = [],
            readings = [];
        foreach (double[] block in input.Chunk(stride))
        {
            output.AddRange(block.AsSpan(0, kernel.Process(block)));
            readings.Add(kernel.Reading);
        }

        return ([.. output], [.. readings], stride);
    }

    private static Chart LevelsChart(ParametricStage stage, string name, double[] input, double[] output)
    {
        SampleMapping scale = stage.InputMapping;
        double[] values = [.. input.Take(MaxPoints).Select(share => scale.Offset + share * scale.HalfSpan)],
            timesS = [.. values.Select((_, n) => n / stage.RateHz)];
        (double, double)[] rises =
        [
            .. from n in Enumerable.Range(0, values.Length)
            where output[n] > 0 && (n == 0 || output[n - 1] == 0)
            select (timesS[n], values[n]),
        ];
        var events = new EventCounter(channels: 1, stage.RateHz);
        events.Add<double>(output.AsSpan(0, values.Length));
        int shown = Math.Clamp(values.Length - 1, 1, FirstShown);
        return new Chart(
            $"Signal at the levels of {name}",
            new Axis("Time (s)", 0, shown / stage.RateHz),
            Axis.Around(
                scale.Unit is "" ? "Level" : $"Level ({scale.Unit})",
                values.Take(shown).Concat(stage.Levels.Select(level => scale.ToValue(level.Sample))),
                leastSpan: 2 / scale.Scale
            ),
            new Frame(
                timesS,
                [
                    new Curve("signal", values, Palette.Result),
                    .. stage.Levels.Select(
                        (level, i) =>
                            new Curve(
                                $"{level.Key} = {scale.SampleText(level.Sample)}",
                                [.. Enumerable.Repeat(scale.ToValue(level.Sample), values.Length)],
                                i == 0 ? Palette.Limit : Palette.Reference
                            )
                    ),
                ]
            )
            {
                Markers = [new Markers("events", rises, Palette.Passed, MarkerShape.Dot)],
            }
        )
        {
            Shape = ChartShape.Wide,
            IsSummary = true,
            Caption = $"The chart holds {events.Text()}.",
        };
    }

    private static Chart ReadoutChart((string Name, string Unit) readout, string name, double[] values, double stepS) =>
        new(
            $"{readout.Name}, in {name}",
            new Axis("Time (s)", 0, values.Length * stepS),
            Axis.Around($"{readout.Name} ({readout.Unit})", values),
            new Frame([.. values.Select((_, k) => (k + 1) * stepS)], new Curve(readout.Name, values, Palette.Result))
        )
        {
            Shape = ChartShape.Wide,
            IsSummary = true,
        };
}
