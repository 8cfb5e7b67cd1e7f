using System.Collections.Immutable;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Iir;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Every design method. Where several fit a stage equally well, auto takes the first.</summary>
internal static class Methods
{
    public static ImmutableArray<Method> All { get; } =
    [
        Fir(DesignMethod.Equiripple, HasBands, _ => []) with
        {
            TakesCutoff = false,
        },
        Fir(DesignMethod.Window, HasBands, spec => ["normalize", .. WindowKeys(spec), .. KaiserKeys(spec)]),
        Fir(DesignMethod.LeastSquares, HasBands, _ => []) with
        {
            TakesCutoff = false,
        },
        Fir(DesignMethod.FrequencySampling, IsMagnitude, spec => spec.IsSelective ? [] : WindowKeys(spec)),
        Classical(DesignMethod.Butterworth, new Butterworth()),
        Classical(DesignMethod.Chebyshev1, new Chebyshev1(), KeyRules.PassKeys),
        Classical(DesignMethod.Chebyshev2, new Chebyshev2(), KeyRules.StopKeys),
        Classical(DesignMethod.Elliptic, new Elliptic(), KeyRules.PassKeys, KeyRules.StopKeys),
        new(
            DesignMethod.SinglePole,
            IsFir: false,
            s => s.IsSelective && !s.HasTwoEdges,
            _ => ["order"],
            SinglePole.Design
        ),
        new(DesignMethod.Iterative, IsFir: false, IsMagnitude, _ => ["order"], Iterative.Design)
        {
            TakesCutoff = false,
        },
        new(DesignMethod.Auto, IsFir: false, s => s.Type == FilterType.Notch, _ => [], Notch.Design),
        Fir(DesignMethod.Auto, s => s.Type == FilterType.MovingAverage, _ => []),
        Fir(DesignMethod.Auto, s => s.Type == FilterType.Coefficients && !IsRecursive(s), _ => []) with
        {
            Keys = _ => [],
        },
        new(
            DesignMethod.Auto,
            IsFir: false,
            s => s.Type == FilterType.Coefficients && IsRecursive(s),
            _ => [],
            GivenIir.Design
        ),
    ];

    /// <summary>The methods that can take a stage as it is written.</summary>
    public static IEnumerable<Method> For(StageSpec spec) =>
        All.Where(method =>
            method.Designs(spec)
            && (spec.Method == DesignMethod.Auto || spec.Method == method.Id)
            && KeyRules.Objection(spec, method) is null
        );

    private static Method Fir(DesignMethod id, Func<StageSpec, bool> designs, Func<StageSpec, string[]> keys) =>
        new(
            id,
            IsFir: true,
            designs,
            spec => ["taps", .. keys(spec)],
            (target, options) => FirDesigner.Design(target, id, options)
        )
        {
            // The estimate can be high for short filters.
            LeastSize = target => Math.Max(1, FirDesigner.EstimateTaps(target) * 2 / 3 - 4),
        };

    private static Method Classical(DesignMethod id, AnalogFamily family, params string[][] shapeKeys) =>
        new(
            id,
            IsFir: false,
            spec => spec.IsSelective,
            _ => ["order", "transform", .. shapeKeys.SelectMany(keys => keys)],
            (target, options) => new ClassicalDesigner(family, target).Design(Names.Of(id), options)
        )
        {
            NeedsWithCutoff = shapeKeys,
            LeastSize = target => new ClassicalDesigner(family, target).LeastOrder(),
        };

    private static bool IsMagnitude(StageSpec spec) => spec.IsSelective || spec.Type == FilterType.Multiband;

    private static bool HasBands(StageSpec spec) =>
        IsMagnitude(spec) || spec.Type is FilterType.Hilbert or FilterType.Differentiator;

    private static bool IsRecursive(StageSpec spec) => !spec.Sos.IsEmpty || spec.A.Length > 1;

    private static string[] WindowKeys(StageSpec spec) =>
        spec.Window switch
        {
            WindowKind.Kaiser => ["window", "beta"],
            WindowKind.Dpss => ["window", "nw"],
            _ => ["window"],
        };

    // With a cutoff, tolerances have nothing to shape but a Kaiser window whose beta is open.
    private static string[] KaiserKeys(StageSpec spec) =>
        spec is { Window: null or WindowKind.Kaiser, Beta: null, CutoffHz.IsEmpty: false }
            ? [.. KeyRules.PassKeys, .. KeyRules.StopKeys]
            : [];
}
