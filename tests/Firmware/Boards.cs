using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Filters;

namespace NanoFilter.Tests.Firmware;

/// <summary>Virtual boards, and filters to put on them.</summary>
internal static class Boards
{
    /// <summary>A second-order Butterworth lowpass at a tenth of the rate.</summary>
    public static Filter Lowpass { get; } =
        new("lowpass", 360, [new IirStage { Sections = [new Section(8841, 17683, 8841, 17, -18727, 6763, 14)] }]);

    public static Filter Average(int taps, double rateHz = 360) =>
        new(
            $"average-{taps}",
            rateHz,
            [new FirStage { Taps = [.. Enumerable.Repeat((short)(16384 / taps), taps)], Shift = 14 }]
        );

    /// <summary>With an ESP32's estimated times, and kernels that cost this much for each word of an image.</summary>
    public static BoardOptions Timed(double microsPerWord) =>
        new() { Realism = Realism.Timing, KernelMicros = (image, _, _) => microsPerWord * image.Content.Length };

    public static BoardOptions Holding(this BoardOptions options, Filter filter) =>
        options with
        {
            Flash = VirtualFlash.Holding(BoardImage.Of(filter)),
        };

    public static BoardClient Connect(this BoardOptions options) => new(new EmulatorWire(options));

    public static BoardInfo Flash(this BoardClient board, Filter filter, bool force = false) =>
        Flasher.Flash(board, board.ReadInfo(), filter, force).Info;

    public static BoardCounters CountersAfter(this BoardClient board, double seconds)
    {
        board.Wire.Wait(TimeSpan.FromSeconds(seconds));
        return board.ReadCounters();
    }

    /// <summary>Writes a filter file and returns its path.</summary>
    public static string Write(this Workspace workspace, Filter filter, string name = "filter.json") =>
        workspace.Write(name, FilterFileWriter.ToText(filter with { Stages = [.. filter.Stages.Select(WithIdeal)] }));

    /// <summary>The documented way from ADC codes to DAC codes.</summary>
    public static int[] ExpectedDac(Filter filter, IEnumerable<int> adcCodes, int adcZero = 2048) =>
        [
            .. ExactModel
                .Run(filter, adcCodes.Select(code => ExactModel.FromAdc(code, adcZero)))
                .Select(ExactModel.ToDac),
        ];

    public static short[] RunKernel(FilterImage image, short[] input)
    {
        var port = new ArrayPort(input);
        image.CreateTableKernel().Run(port);
        return [.. port.Output];
    }

    private static Stage WithIdeal(Stage stage) =>
        stage.Match<Stage>(
            fir => fir with { Ideal = [.. fir.Values()] },
            iir => iir with { Ideal = [.. iir.Values()] },
            other => other
        );

    private sealed class ArrayPort(short[] input) : SamplePort
    {
        public List<short> Output { get; } = [];

        public override int First() => input[0];

        public override int Next(int output)
        {
            Output.Add(checked((short)output));
            return Output.Count < input.Length ? input[Output.Count] : End;
        }
    }
}
