using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board.Hil;

/// <summary>The codes that one ADC read during a probe.</summary>
internal sealed record Trace(int[] Codes)
{
    public double Mean => Codes.Average();

    /// <summary>The amplitude and phase of the tone that fits this many times into the trace.</summary>
    public Complex Tone(int cycles) =>
        2.0
        / Codes.Length
        * Codes
            .Index()
            .Aggregate(Complex.Zero, (sum, code) =>
                sum + Complex.FromPolarCoordinates(code.Item, -Math.Tau * cycles * code.Index / Codes.Length)
            );

    /// <summary>The RMS of what is left without the mean and a tone of this amplitude.</summary>
    public double Noise(double toneAmplitude = 0)
    {
        double mean = Mean,
            power = Codes.Average(code => (code - mean) * (code - mean));
        return Math.Sqrt(Math.Max(0, power - toneAmplitude * toneAmplitude / 2));
    }
}

/// <summary>Has the board play a level or a tone from its test DAC, and fetches what its two ADCs read.</summary>
/// <remarks>
/// A digital filter's response depends only on the frequency over the rate. So probes run at a rate that suits the
/// circuit and leaves the board time for four converters, which need not be the filter's.
/// </remarks>
internal sealed class Prober
{
    /// <summary>Enough for the circuit's own filters.</summary>
    public const int CircuitSettleSamples = 16;

    private const double LowestRateHz = 200,
        HighestRateHz = 500;

    private readonly BoardClient _board;
    private readonly int _periodMicros;

    public Prober(BoardClient board, double filterRateHz)
    {
        BenchResult bench = BoardBench.Measure(board, board.ReadInfo(), BenchPart.StoredKernel);
        double neededMicros = (bench.SampleMicros + 2 * bench.LoopMicros) / LoadEstimate.SafeLoad;
        _board = board;
        _periodMicros = (int)Math.Max(1e6 / Math.Clamp(filterRateHz, LowestRateHz, HighestRateHz), neededMicros);
        board.Upload([
            .. Enumerable
                .Range(0, ProbeRequest.Points)
                .Select(n => (int)Math.Round(short.MaxValue * Math.Sin(Math.Tau * n / ProbeRequest.Points))),
        ]);
    }

    public int MostSettleSamples => ProbeRequest.MaxMicros / _periodMicros - ProbeRequest.Points;

    public (Trace Input, Trace Monitor) Level(int code) => Play(false, CircuitSettleSamples, 0, code, 0);

    public (Trace Input, Trace Monitor) Play(bool filtered, int settleSamples, int cycles, int centre, int amplitude)
    {
        int[] request = new int[ProbeRequest.Length];
        request[ProbeRequest.IsFiltered] = filtered ? 1 : 0;
        request[ProbeRequest.PeriodMicros] = _periodMicros;
        request[ProbeRequest.SettleSamples] = settleSamples;
        request[ProbeRequest.Stride] = cycles;
        request[ProbeRequest.CentreCode] = centre;
        request[ProbeRequest.AmplitudeCodes] = amplitude;
        TimeSpan work = TimeSpan.FromMicroseconds((long)_periodMicros * (settleSamples + ProbeRequest.Points));
        int lateMicros = _board.Session.Ask(Request.Probe, request, 1, work)[0];
        if (lateMicros >= _periodMicros)
        {
            throw new RequirementException(
                $"The board fell {lateMicros} µs behind during a probe.",
                "Something else is taking its time."
            );
        }

        int[] records = _board.ReadWords(Request.ReadProbe, ProbeRequest.Points);
        return (
            new Trace([.. records.Select(word => word & 0xFFFF)]),
            new Trace([.. records.Select(word => word >> 16)])
        );
    }
}
