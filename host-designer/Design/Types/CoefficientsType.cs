using NanoFilter.Design.Cascades;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Iir;

namespace NanoFilter.Design.Specs;

/// <summary>A user's own taps, polynomials or sections.</summary>
internal sealed class CoefficientsType()
    : PassStopType(
        FilterType.Coefficients,
        "Has the coefficients given. divide_by scales them; layout and array say how to read a file.",
        [
            .. KeyUse.When(spec => spec.Sos.IsEmpty, B, A),
            .. KeyUse.When(spec => !spec.Sos.IsEmpty, Sos),
            // By the time there is a stage, its reader has turned the file into the keys above.
            .. KeyUse.When(_ => false, File),
            .. GivenBands.Keys,
            DcGainKey.Key,
        ]
    )
{
    public static readonly SpecKey B = new(
        "b", ValueKind.Number, "The taps or the numerator, in rising powers of 1/z; analog: falling powers of s.",
        s => s.B, (s, v) => s with { B = SpecKey.Items<double>(v) })
    {
        IsList = true,
        Rule = ValidateValues,
    };

    public static readonly SpecKey A = new(
        "a", ValueKind.Number, "The denominator, in the same powers as b. Feedback terms are subtracted.",
        s => s.A, (s, v) => s with { A = SpecKey.Items<double>(v) })
    {
        IsList = true,
        Rule = ValidateValues,
    };

    public static readonly SpecKey Sos = new(
        "sos", ValueKind.Section, "Sections, each as [b0, b1, b2, a0, a1, a2], in place of b and a.",
        s => s.Sos, (s, v) => s with { Sos = SpecKey.Items<Biquad>(v) })
    {
        IsList = true,
        Rule = ValidateValues,
        Excludes = [(B, "Give b with optional a, or sos.")],
    };

    public static readonly SpecKey File = new(
        "file", ValueKind.File, "A file that holds the coefficients, by its path from the spec's folder.",
        _ => null, (s, _) => s);

    private static readonly ValueRange Values = new(-1e30, 1e30);

    public override StageSpec Example(double rateHz) => new(Id) { B = [0.25, 0.5, 0.25] };

    // The phase is whatever the coefficients make it, so linear_phase has no say.
    public override Method OwnMethod(StageSpec spec) =>
        CancelledPoles.Taps(spec) is { } taps
            ? new FormulaFirMethod(_ => taps) { Keys = [CommonKeys.Bits, CommonKeys.Shift], Note = CancelledPoles.Note }
        : !spec.Sos.IsEmpty || spec.A.Length > 1
            ? new FormulaIirMethod(GivenIir.Design) { Keys = [CommonKeys.Bits] }
            : new FormulaFirMethod(_ => spec.B.Select(tap => tap / spec.A.FirstOrDefault(1)))
            {
                Keys = [CommonKeys.Bits, CommonKeys.Shift],
            };

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) =>
        [new([B, Sos, File]), .. GivenBands.Needs(spec)];

    public override void Validate(StageSpec spec, double rateHz) => GivenBands.Validate(spec, rateHz);

    public override IEnumerable<Band> Bands(Target target) => GivenBands.Of(target);

    private static void ValidateValues(StageSpec spec)
    {
        // The polynomials of an analog stage have rules of their own.
        if (spec.Type == FilterType.Analog)
        {
            return;
        }

        ValueRange.RequireAtMost("a", spec.A.Length, Limits.MaxOrder + 1, "values");
        ValueRange.RequireAtMost("sos", spec.Sos.Length, Limits.MaxOrder / 2, "sections");
        ValueRange.RequireAtMost("b", spec.B.Length, Limits.MaxTaps, "values");
        RequireInRange(B, spec.B);
        RequireInRange(A, spec.A);
        RequireInRange(Sos, spec.Sos.SelectMany(s => new[] { s.B0, s.B1, s.B2, s.A1, s.A2 }));
        if (spec.A is [0, ..])
        {
            throw SpecKey.Error("a", "The first value of a is 0.", "It divides the others, and is usually 1.");
        }

        if (spec.A.Length > 1 && CancelledPoles.Taps(spec) is null)
        {
            ValueRange.RequireAtMost("b", spec.B.Length, Limits.MaxOrder + 1, "values");
        }

        if ((!spec.B.IsEmpty && spec.B.All(b => b == 0)) || spec.Sos.Any(s => s is { B0: 0, B1: 0, B2: 0 }))
        {
            throw SpecKey.Error(
                spec.Sos.IsEmpty ? "b" : "sos",
                "A numerator is all zeros, so the output would be too.",
                "If the values were printed with few decimals, print them again in full."
            );
        }
    }

    private static void RequireInRange(SpecKey key, IEnumerable<double> values)
    {
        foreach (double value in values)
        {
            Values.Require(key.Name, value);
        }
    }

    /// <summary>The taps of given coefficients whose poles are all cancelled by zeros; otherwise null.</summary>
    public static double[]? TapsOfRecursive(StageSpec spec) => CancelledPoles.Taps(spec);
}
