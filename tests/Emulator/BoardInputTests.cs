using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Emulator;

public sealed class BoardInputTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private string[] Board => ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash")];

    private string Output => _workspace.PathOf("out.csv");

    [Theory]
    [InlineData("x (g),y (g),z (g)", "-2:2 g for x, y and z.", 16384, 8192, 1638)]
    [InlineData("x,y,z", "-2:2 for x, y and z.", 16384, 8192, 1638)]
    [InlineData("x (g),y (g),z (V)", "-2:2 g for x and y; -0.25:0.25 V for z.", 16384, 8192, 13107)]
    public void ChannelsOfOneUnit_ShareOneScale_WhichIsStated(string names, string scale, params int[] peaks)
    {
        _workspace.Write("nf.config", "input_adc_channels = [6, 7, 3]");

        double[][] outputs = Stream(Table(names, wave => $"{wave},{wave / 2},{wave / 10}"), scale);

        Assert.All(peaks.Index(), peak => Assert.Equal(peak.Item, outputs[peak.Index].Max(), tolerance: 16));
    }

    [Fact]
    public void AChannelThatTheBoardDoesNotSample_HasNoSayInTheScale()
    {
        string input = Table("quiet,loud", wave => $"{wave},{1e4 * wave}");

        Assert.Equal(16384, Stream(input, "only the first, quiet, is used")[0].Max());
        Assert.Equal(10_000, Stream(input, "", "--channel", "loud", "--range", "-32768:32767")[0].Max(), tolerance: 16);
    }

    [Theory]
    [InlineData(0.5, "-4:4")]
    [InlineData(101_325, "101323:101327")]
    public void ZeroStaysZero_UnlessABiasWouldSwampTheSignal(double bias, string scale) =>
        Emulate(Boards.Average(1, 100), Table("level", wave => $"{bias + wave}")).Expect(0, $"is {scale} for level");

    [Fact]
    public void AFittedScale_LeavesRoomForTheFiltersGain()
    {
        var tenfold = new Filter("tenfold", 100, [new FirStage { Taps = [20], Shift = 1 }]);

        Assert.DoesNotContain("clips", Emulate(tenfold, Table("level", wave => $"{wave}")).Expect(0).Error);
        Assert.Equal(128 + 80, Recordings.Reading.Open(Output).Channels[1].Max());
    }

    [Fact]
    public void AScaleThatWouldFlattenAChannel_IsRefused_UnlessItIsStated()
    {
        int row = 0;
        string input = Table("degrees", wave => $"{(row++ == 50 ? 65535 : 20 + wave)}");

        Emulate(Boards.Average(1, 100), input).Expect(2, "degrees", "would be lost", "--range");
        Assert.False(File.Exists(Output));
        Emulate(Boards.Average(1, 100), input, "--range", "0:40").Expect(0, "1 input sample lay outside");
    }

    [Fact]
    public void AGeneratedTone_HasAValueAtEveryTick()
    {
        _workspace.Run(["flash", _workspace.Write(Boards.Average(1, 3000)), .. Board]).Expect(0);
        _workspace.Run(["capture", .. Board, "--input", "tone:750", "--seconds", "0.1", "-o", Output]).Expect(0);

        // Four samples a cycle: each is the negative of the one before the last.
        double[] adc = Recordings.Reading.Open(Output).Channels[0];
        Assert.InRange(adc.Max(), 2048 + 500, 4095);
        Assert.All(adc.Zip(adc.Skip(2)), pair => Assert.Equal(4096, pair.First + pair.Second, tolerance: 2));
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>A second of a 5 Hz sine of amplitude 1, at 100 Hz.</summary>
    private string Table(string names, Func<double, FormattableString> cells) =>
        _workspace.Write(
            "in.csv",
            $"time_s,{names}\n"
                + string.Concat(
                    from n in Enumerable.Range(0, 100)
                    let row = FormattableString.Invariant(cells(Math.Round(double.SinPi(n / 10.0), 6)))
                    select FormattableString.Invariant($"{n / 100.0},{row}\n")
                )
        );

    private Outcome Emulate(Filter filter, string input, params string[] flags) =>
        _workspace.Run(["emulate", _workspace.Write(filter), "--input", input, "-o", Output, .. flags]);

    private double[][] Stream(string input, string mention, params string[] flags)
    {
        _workspace.Run(["flash", _workspace.Write(Boards.Average(1, 100)), .. Board]).Expect(0);
        _workspace
            .Run(["stream", .. Board, "--input", input, "--seconds", "1", "-o", Output, .. flags])
            .Expect(0, mention);
        return Recordings.Reading.Open(Output).Channels;
    }
}
