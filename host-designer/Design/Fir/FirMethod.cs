using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>A way to find floating-point taps of a given length. The searches for length and integers follow.</summary>
/// <param name="id">Its value for the method key.</param>
/// <param name="summary">One sentence for a user.</param>
/// <param name="drafts">Its designs, the most ordinary first. A search takes the first that meets the spec.</param>
/// <param name="ownKeys">The keys that it reads, beyond those that every FIR method does.</param>
internal sealed class FirMethod(
    DesignMethod id,
    string summary,
    Func<Target, LinearPhase, IEnumerable<FirDraft>> drafts,
    params KeyUse[] ownKeys
)
    : Method(
        id,
        summary,
        [
            CommonKeys.Taps,
            .. ownKeys,
            CommonKeys.Bits,
            CommonKeys.Shift,
            CommonKeys.LinearPhase,
            .. KeyUse.When(spec => spec.Phase != PhaseKind.Minimum, CommonKeys.Phase),
        ]
    )
{
    public override bool IsFir => true;

    /// <summary>After how many misses in a row a search stops looking at shorter lengths of one parity.</summary>
    public int MaxMissesInARow { get; init; } = 6;

    /// <summary>About how many times the taps of an equiripple design it needs.</summary>
    public double RelativeLength { get; init; } = 1.2;

    public IEnumerable<FirDraft> Drafts(Target target, LinearPhase phase) => drafts(target, phase);

    // The estimate can be high for short filters.
    public override int LeastSize(Target target) => Math.Max(1, LengthEstimate.Taps(target) * 2 / 3 - 4);

    public override IEnumerable<(string Label, string Text)> Explain(Target target) =>
        LengthEstimate.Explain(target, Id == DesignMethod.Equiripple);

    protected override Stage Design(Target target, DesignOptions options) => FirDesigner.Design(target, this, options);

    protected override IEnumerable<TimedCandidate> OwnTimedCandidates(Target target, DesignOptions options) =>
        TimedFir.TimedCandidates(target, this, options);
}
