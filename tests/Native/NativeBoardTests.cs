using System.Text.Json.Nodes;
using NanoFilter.Emulator;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Native;

/// <summary>The commands against a virtual board whose image has the native engine.</summary>
public sealed class NativeBoardTests : IDisposable
{
    private static readonly Filter Audio = Boards.Lowpass with { RateHz = 48_000 };

    private readonly Workspace _workspace = new();

    [Fact]
    public void AnAudioRate_IsRefusedWithTheWayOut_AndRunsOnTheEngine()
    {
        string path = _workspace.Write(Audio);
        _workspace
            .Run("flash", path, "--port", "emulator", "--model", "timing")
            .Expect(1, "native engine", "--native");
        Run("flash", path).Expect(0);

        JsonNode status = JsonNode.Parse(Run("status", "--json").Expect(0).Out)!;
        Assert.Equal(("native", 0), ((string)status["kernel"]!, (int)status["overruns"]!));
        Assert.Equal(48_000, (double)status["measured_rate"]!, tolerance: 5);
        Assert.Contains("Highest safe rate: 48000 Hz", Run("bench").Expect(0, "estimates").Out);
        Assert.Matches(@"worst case, C# model of the engine +\| pass", Run("hil", path).Expect(0).Out);
    }

    [Fact]
    public void WhatTheEngineCannotDo_IsRefused_AndAForcedFilterCountsItsOverruns()
    {
        Run("flash", _workspace.Write(Audio with { RateHz = 48_001 })).Expect(1, "at most 48000");
        Run("flash", _workspace.Write(Audio), "--input-adc-channels", "6,3").Expect(1, "of all channels together");

        // Too much gain for the MAC16 unit's sum, so the portable C runs it.
        FirStage slow = ReferenceFilters.Lowpass(1400, 17) with { Shift = 1 };
        string dear = _workspace.Write(RandomFilters.Of(slow) with { RateHz = 48_000 });
        Run("flash", dear).Expect(1, "cannot keep up");
        Run("flash", dear, "--force").Expect(0);
        Assert.Matches(@"overruns +\| FAIL", Run("hil", dear).Expect(1).Out);
    }

    [Theory]
    [InlineData(1, 22)]
    [InlineData(2, 17)]
    [InlineData(6, 100)]
    public void WithASlowAdc_BenchCallsNoRateSafeThatLosesTicks_AndASlowFilterStillRuns(int inputs, double micros)
    {
        var options = new VirtualBoard { IsNative = true, Models = ["timing"] }.ToOptions(
            new BoardConfig(null, WantedSettings.None.WithInputs([.. ((int[])[6, 7, 3, 0, 1, 2])[..inputs]])),
            new Work(".")
        ) with
        {
            ConversionMicros = micros,
        };
        using BoardClient board = options.Connect();

        double safeHz = Flasher.Flash(board, board.ReadInfo(), Boards.Lowpass, force: false).Bench.SafeRateHz;

        Assert.InRange(safeHz * inputs * micros / 1e6, 0.5, 1);
        Assert.Equal(0, OverrunsAt(safeHz));
        Assert.True(OverrunsAt(48_000 / inputs) > 0);

        long OverrunsAt(double rateHz)
        {
            Flasher.Flash(board, board.ReadInfo(), Boards.Lowpass with { RateHz = rateHz }, force: true);
            return board.ReadCounters().Overruns;
        }
    }

    [Fact]
    public void TheSameFlash_OnStockNanoFramework_RunsInterpreted()
    {
        Run("flash", _workspace.Write(Boards.Lowpass)).Expect(0);

        string status = _workspace
            .Run("status", "--json", "--port", "emulator", "--flash-dir", _workspace.PathOf("flash"))
            .Expect(0)
            .Out;

        Assert.Equal("table-driven", (string?)JsonNode.Parse(status)!["kernel"]);
    }

    [Fact]
    public void ADecimatedStream_HasNoGap_AndTheModelsBits()
    {
        Filter filter = Audio with
        {
            Stages = [Audio.Stages[0], (FirStage)Boards.Average(48).Stages[0] with { Decimation = 24 }],
        };
        var random = new Random(1);
        List<short> played = [];
        double Play(double seconds)
        {
            played.Add((short)(16 * random.Next(-2000, 2000)));
            return played[^1];
        }

        var options = new BoardOptions { HasEngine = true, Input = Play };
        using BoardClient board = options.Holding(filter).Connect();

        short[] streamed = [.. new BoardStream(board, new(1, 24)).Read(24_000).Select(row => (short)row.Outputs[0])];

        Assert.Equal(1000, streamed.Length);
        Assert.True(ExactModel.Run(filter, played).AsSpan().IndexOf(streamed) >= 0);
    }

    public void Dispose() => _workspace.Dispose();

    private Outcome Run(params string[] args) =>
        _workspace.Run([
            .. args,
            "--port",
            "emulator",
            "--flash-dir",
            _workspace.PathOf("flash"),
            "--native",
            "--model",
            "timing",
        ]);
}
