using System.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>The response of stages in a row, with ω in radians an input sample.</summary>
/// <remarks>
/// Up to the first decimation it is all the taps as one FIR, times all the sections as one IIR. The rest is a chain of
/// its own at the lower rate, whose response repeats across the input's band.
/// </remarks>
internal sealed class ChainResponse : Response
{
    private const int MostImagePoints = 1 << 17;

    private readonly FirResponse _fir;
    private readonly IirResponse _iir;
    private readonly ChainResponse? _rest;
    private readonly int _factor;

    public ChainResponse(IReadOnlyCollection<LinearStage> stages)
    {
        LinearStage[] head = LinearStage.AtInputRate(stages);
        _fir = new FirResponse(
            head.Where(stage => stage.Taps.Length > 0)
                .Aggregate((double[])[1], (product, stage) => LinearStage.Convolve(product, stage.Taps))
        );
        _iir = new IirResponse([.. head.SelectMany(stage => stage.Sections)]);
        if (head.Length < stages.Count)
        {
            (_rest, _factor) = (new ChainResponse([.. stages.Skip(head.Length)]), head[^1].Factor);
        }
    }

    public override Complex At(double omega) => HeadAt(omega) * RestAt(omega);

    public override double GroupDelay(double omega) =>
        _fir.GroupDelay(omega) + _iir.GroupDelay(omega) + (_factor * _rest?.GroupDelay(Math.Abs(Folded(omega))) ?? 0);

    protected override (double[] Omega, double[] Gain) MakeScan()
    {
        (double Omega, double Gain)[] head =
        [
            .. _fir.Scan.Omega.Zip(_fir.Scan.Gain, (omega, gain) => (omega, gain * _iir.Gain(omega))),
            .. _iir.Scan.Omega.Zip(_iir.Scan.Gain, (omega, gain) => (omega, gain * _fir.Gain(omega))),
        ];
        (double Omega, double Gain)[] points =
        [
            .. head.Select(point => point with { Gain = point.Gain * RestAt(point.Omega).Magnitude })
                .Concat(_rest is null ? [] : Images(_rest, head))
                .DistinctBy(point => Math.Round(point.Omega, 11))
                .OrderBy(point => point.Omega),
        ];
        return ([.. points.Select(point => point.Omega)], [.. points.Select(point => point.Gain)]);
    }

    /// <summary>
    /// The later stages' scan, repeated at each image of their band. If those are too many, only the images at which
    /// the stages at the input rate have the most gain are taken.
    /// </summary>
    private IEnumerable<(double Omega, double Gain)> Images(Response rest, (double Omega, double Gain)[] head)
    {
        int most = Math.Max(2, MostImagePoints / rest.Scan.Omega.Length);
        IEnumerable<int> images =
            _factor <= most
                ? Enumerable.Range(0, _factor)
                : head.OrderByDescending(point => point.Gain)
                    .Select(point => Math.Min(_factor - 1, (int)(point.Omega / Math.PI * _factor)))
                    .Prepend(0)
                    .Distinct()
                    .Take(most);
        return images
            .Checkpointed()
            .SelectMany(image =>
                rest.Scan.Omega.Zip(rest.Scan.Gain, (low, gain) =>
                {
                    double omega = (image * Math.PI + (image % 2 == 0 ? low : Math.PI - low)) / _factor;
                    return (omega, gain * HeadAt(omega).Magnitude);
                })
            );
    }

    private Complex HeadAt(double omega) => _fir.At(omega) * _iir.At(omega);

    private Complex RestAt(double omega) =>
        _rest is null ? Complex.One
        : Folded(omega) is >= 0 and var folded ? _rest.At(folded)
        : Complex.Conjugate(_rest.At(-Folded(omega)));

    /// <summary>Where a frequency lands at the lower rate, from −π to π.</summary>
    private double Folded(double omega) => Math.IEEERemainder(omega * _factor, Math.Tau);
}
