namespace NanoFilter.Tests.Design.Specs;

/// <summary>Valid stages that between them use every type and every key. Each call makes new lists.</summary>
internal static class SpecSamples
{
    public const double RateHz = 1000;

    public static StageSpec[] Stages() =>
        [
            new(FilterType.Lowpass) { PassHz = [100.1], StopHz = [200], RippleDb = 1 / 3.0, AttenuationDb = 30 },
            new(FilterType.Lowpass)
            {
                PassHz = [10],
                StopHz = [200],
                RippleDb = 1,
                AttenuationDb = 30,
                MaxDelaySeconds = 0.0125,
                MaxOvershootPercent = 5,
                MaxSettlingSeconds = 0.1,
                SettlingWithinPercent = 0.5,
                Minimize = TimeFigure.Delay,
            },
            new(FilterType.Highpass)
            {
                Method = DesignMethod.LeastSquares,
                PassHz = [200],
                StopHz = [1e-7],
                PassTolerance = 0.1,
                StopTolerance = 1e-15,
                LinearPhase = true,
                Bits = 12,
                Shift = 11,
            },
            new(FilterType.Bandpass) { CutoffHz = [100, 200], Taps = 21, Window = WindowKind.Kaiser, Beta = 0 },
            new(FilterType.Highpass) { PassHz = [200], StopHz = [100], Taps = 9, Phase = PhaseKind.Minimum },
            new(FilterType.Bandpass) { CutoffHz = [9, 20], Order = 4, Transform = Transform.MatchedZ },
            new(FilterType.Bandstop)
            {
                CutoffHz = [100, 200],
                Taps = 21,
                Window = WindowKind.Dpss,
                Nw = 2.5,
                Normalize = false,
            },
            new(FilterType.Notch) { AtHz = 50, WidthHz = 0.5, Harmonics = 3 },
            new(FilterType.Notch) { AtHz = 50, WidthHz = 2, TrackHz = 1 },
            new(FilterType.Multiband)
            {
                Bands =
                [
                    new(0, 100, 1, -0.5) { Weight = 1e12 },
                    new(200, 200, 2, 2),
                    new(300, 500, 0, 0) { Tolerance = 0.01 },
                ],
            },
            new(FilterType.Hilbert) { PassHz = [50, 450], Taps = 31 },
            new(FilterType.Differentiator) { PassHz = [0, 400], Gain = -2, Taps = 10 },
            new(FilterType.MovingAverage) { Taps = 4, DcGain = 0.5 },
            new(FilterType.Coefficients) { B = [0.1 + 0.2, 1e30, -5e-324, 123456789012345678, Math.PI], A = [2] },
            new(FilterType.Coefficients) { Sos = [new(1, 2, 1, -1.1, 0.3), new(1e-9, 0, 0, 0.5, 0)] },
            new(FilterType.Gain) { GainDb = -6 },
            new(FilterType.Notch) { AtHz = 50, AlsoAtHz = [60, 7.5], Q = 30 },
            new(FilterType.Peak) { AtHz = 100, Q = 2, GainDb = 3 },
            new(FilterType.LowShelf) { AtHz = 20, GainDb = -3 },
            new(FilterType.HighShelf) { AtHz = 300, Q = 0.9, GainDb = -3 },
            new(FilterType.SavitzkyGolay) { Taps = 11, Degree = 3 },
            new(FilterType.RootRaisedCosine) { SymbolRateHz = 125, Rolloff = 0.35, Taps = 33 },
            new(FilterType.AWeighting),
            new(FilterType.CWeighting),
            new(FilterType.Analog) { B = [0, 1e40], A = [1e38, 1e40], AtHz = 16 },
            new(FilterType.Rectify),
            new(FilterType.Median) { Taps = 5 },
            new(FilterType.Rms) { Taps = 4 },
            new(FilterType.Rms) { TimeConstantSeconds = 0.125 },
            new(FilterType.Decimate)
            {
                Factor = 4,
                PassHz = [50],
                StopHz = [125],
                RippleDb = 1,
                AttenuationDb = 30,
                MaxParts = 2,
            },
            new(FilterType.Downsample) { Factor = 2 },
            new(FilterType.Threshold) { OnLevel = 0.5, OffLevel = 0.125, HoldoffSeconds = 0.25 },
        ];
}
