using NanoFilter.Compiler;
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
        BenchResult bench = board.InPause(() => BoardBench.Measure(board, BenchPart.StoredKernel));
        string filter = _workspace.Write(Boards.Lowpass);
        Assert.Contains(
            "Estimated highest rate",
            _workspace.Run("analyze", filter).Expect(0).Out,
            StringComparison.Ordinal
        );

        string[] lines = BoardRates.CalibrationLines(bench, board.ReadInfo(), Boards.Lowpass).Split('\n');
        _workspace.Write("nf.config", string.Join('\n', lines.Where(line => line.Contains('='))));

        BoardSpeed speed = BoardConfig.Find(_workspace.Folder).Speed;
        Assert.Equal(bench.SafeRateHz, speed.MaxRateHz(CostModel.Of(Boards.Lowpass).TableDriven), tolerance: 0.1);
        Assert.Contains(
            FormattableString.Invariant($"as calibrated in nf.config: {bench.SafeRateHz:0} Hz"),
            _workspace.Run("analyze", filter).Expect(0).Out,
            StringComparison.Ordinal
        );
        Assert.Empty(BoardRates.CalibrationLines(bench, board.ReadInfo(), Boards.Average(5)));
    }

    [Theory]
    [InlineData("loop_us = 400", "cycles_per_instruction")]
    [InlineData("loop_us = 400\ninstruction_ns = 0", "is not above 0")]
    public void ABadCalibration_IsReported_AndTheEstimateUsed(string config, string mention)
    {
        _workspace.Write("nf.config", config);
        Outcome outcome = _workspace.Run("analyze", _workspace.Write(Boards.Lowpass)).Expect(0, "nf.config", mention);
        Assert.Contains("Estimated highest rate", outcome.Out, StringComparison.Ordinal);
    }
}
