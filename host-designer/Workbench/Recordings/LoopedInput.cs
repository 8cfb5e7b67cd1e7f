using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A recording that plays over and over into a virtual board, at its own rate whatever the filter's.</summary>
internal static class LoopedInput
{
    private const double GeneratedRateHz = 20_000;
    private const int MaxSamples = 50_000_000;

    /// <summary>Keeps rounding from moving a read at a sample's exact time to the previous sample.</summary>
    private const double ReadPhase = 0.25;

    /// <summary>Feeds so many of the board's inputs from the recording's channels, in order.</summary>
    /// <remarks>The scale is that of the filter that it is going to run, which by default is the stored one.</remarks>
    public static BoardOptions Feed(BoardOptions board, Input? input, int inputs, Work work, Filter? filter = null)
    {
        if (input is null)
        {
            return board.Firmware.LacksSensor
                ? throw new InputException(
                    "The app's sensor needs hardware or native code, such as System.Math, that a virtual board lacks.",
                    $"Play a recording in its place, with {Control.Input}."
                )
                : board;
        }

        filter ??= board.Flash.StoredImage is { } image ? BoardImage.ToFilter(image) : null;

        // A signal stands for a voltage, so it is made finer than the ticks, and with a value at each of them.
        bool isGenerated = !File.Exists(input.Name) && GeneratedSignal.IsFormula(input.Name);
        double tickHz = filter?.RateHz ?? GeneratedRateHz;
        using Recording recording = input.Open(
            isGenerated ? tickHz * Math.Ceiling(GeneratedRateHz / tickHz) : filter?.RateHz,
            work
        );
        double rateHz =
            recording.KnownRateHz()
            ?? filter?.RateHz
            ?? throw new InputException(
                "The recording has no rate, and the board no filter to take one from.",
                $"Give {Control.InputRate}.",
                new Location(recording.Name)
            );
        SensorInfo? sensor = board.Firmware.Sensor;
        var reader = new BoardInput(recording, rateHz, input.Settings, inputs, filter, work, sensor);
        int width = reader.ChannelCount;
        int[] samples = [.. reader.Samples().Take(MaxSamples + 1)];
        if (samples.Length is 0 or > MaxSamples)
        {
            throw new InputException(
                $"A recording to loop must have 1 to {Wording.Count(MaxSamples, "sample")}.",
                "Use a part of it.",
                new Location(recording.Name)
            );
        }

        // The recording starts with the board's first sample, and all of a tick's reads take one of its rows.
        double? startSeconds = null;
        double stepInQ15 = Math.ScaleB(1.0, Limits.NarrowSampleBits - (sensor?.SampleBits ?? Limits.NarrowSampleBits));
        long row = 0;
        return board with
        {
            Input = seconds =>
            {
                row = (long)((seconds - (startSeconds ??= seconds)) * rateHz + ReadPhase);
                return Value(0);
            },
            FurtherInputs = [.. Enumerable.Range(1, width - 1).Select(Further)],
        };

        Func<double, double> Further(int column) => _ => Value(column);

        double Value(int column) => samples[(row * width + column) % samples.Length] * stepInQ15;
    }
}
