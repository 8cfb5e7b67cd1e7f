using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Compiler;

public sealed class CalibrationTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void WhatBenchPrints_MakesTheModelPredictThatBoard()
    {
        using BoardClient board = Boards.Timed(50).Holding(Boards.Lowpass).Connect();
        BenchResult bench = board.InPause(() => BoardBench.Measure(board, board.ReadInfo(), BenchPart.StoredKernel));
        string filter = _workspace.Write(Boards.Lowpass);
        Assert.Contains(
            "Estimated highest rate",
            _workspace.Run("analyze", filter).Expect(0).Out,
            StringComparison.Ordinal
        );

        string[] lines = Calibration.Lines(bench, board.ReadInfo(), Boards.Lowpass, new()).Split('\n');
        _workspace.Write("nf.config", string.Join('\n', lines.Where(line => line.Contains('='))));

        BoardProfile profile = BoardConfig.Find(_workspace.Folder).Profile;
        Assert.Equal(bench.SafeRateHz, new LoadEstimate(Boards.Lowpass, profile).FlashedRateHz, tolerance: 0.1);
        Assert.Contains(
            FormattableString.Invariant($"as calibrated in nf.config: {bench.SafeRateHz:0} Hz"),
            _workspace.Run("analyze", filter).Expect(0).Out,
            StringComparison.Ordinal
        );
        Assert.Empty(Calibration.Lines(bench, board.ReadInfo(), Boards.Average(5), profile));
    }

    [Theory]
    [InlineData("loop_us = 400", "cycles_per_instruction")]
    [InlineData("loop_us = 400\ninstruction_ns = 0", "is not above 0")]
    public void ABadCalibration_IsRefused_AndNoRateIsGiven(string config, string mention)
    {
        _workspace.Write("nf.config", config);
        Outcome outcome = _workspace.Run("analyze", _workspace.Write(Boards.Lowpass)).Expect(2, "nf.config", mention);
        Assert.DoesNotContain("Estimated highest rate", outcome.Out, StringComparison.Ordinal);
    }
}
