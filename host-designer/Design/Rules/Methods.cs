using System.Collections.Immutable;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Iir;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design;

/// <summary>Every method that a spec can name. Where several fit a stage equally well, auto takes the first.</summary>
internal static class Methods
{
    // A longer FIR of minimum phase takes more work than a search in time has for it.
    private const int MostTapsFactoredUnasked = 1000;

    public static ImmutableArray<Method> All { get; } =
    [
        Equiripple.Method,
        WindowMethod.Method,
        LeastSquares.Method,
        FrequencySampling.Method,
        Butterworth.Method,
        Chebyshev1.Method,
        Chebyshev2.Method,
        Elliptic.Method,
        Bessel.Method,
        SinglePole.Method,
        Iterative.Method,
    ];

    /// <summary>The methods that handle a stage's type, whatever its other keys.</summary>
    public static IEnumerable<Method> Designing(StageSpec spec) =>
        spec.Definition.OwnMethod(spec) is { } own
            ? [own]
            : All.Select(method => method == Equiripple.Method && IsMinimum(spec) ? MinimumPhase.Method : method)
                .Where(method => method.Designs(spec.Definition));

    /// <summary>The method that a designed stage names. Null for a type's own method.</summary>
    public static Method? Named(string name, StageSpec spec) =>
        Designing(spec).Append(MinimumPhase.Method).FirstOrDefault(one => one.Id != DesignMethod.Auto && one.Name == name);

    /// <summary>Whether a stage leaves its phase open, so that minimum phase may stand beside the methods.</summary>
    public static bool AllowsMinimumPhase(StageSpec spec) =>
        spec is { Phase: null, LinearPhase: not true, Order: null, Window: null, CutoffHz.IsEmpty: true }
        && spec is { PassShare: not null, StopGain: not null, IsSelective: true }
        && spec.Definition.OwnMethod(spec) is null
        && !KeyRules.Ignored(spec with { LinearPhase = null }, MinimumPhase.Method).Any();

    /// <summary>Those that are searched under keys about time, out of the methods that can take a stage.</summary>
    /// <remarks>
    /// With tolerances, the first FIR method is the shortest and can shape its step, so the others add nothing, unless
    /// the filter is too long for that. A method that serves only to meet such keys is added here.
    /// </remarks>
    public static Method[] InTime(Target target, Method[] methods)
    {
        bool isLong = LengthEstimate.Taps(target) > StepLimitedTaps.MaxTaps / 2 && methods.All(method => method.IsFir);
        return
        [
            .. methods.Where(method =>
                !target.HasTolerances
                || !method.IsFir
                || method == methods.First(other => other.IsFir)
                || (isLong && method.Id == DesignMethod.Window)
            ),
            .. target.Spec.Method == DesignMethod.Auto
            && AllowsMinimumPhase(target.Spec)
            && LengthEstimate.Taps(target) <= MostTapsFactoredUnasked
                ? [MinimumPhase.Method]
                : Array.Empty<Method>(),
        ];
    }

    /// <summary>The methods that can take a stage as it is written.</summary>
    public static IEnumerable<Method> For(StageSpec spec) =>
        Designing(spec)
            .Where(method => spec.Method == DesignMethod.Auto || spec.Method == method.Id)
            .Where(method => KeyRules.Accepts(spec, method));

    /// <summary>A stage's spec under each quick method that takes all its keys and has a shape of its own.</summary>
    public static IEnumerable<StageSpec> Contenders(StageSpec spec) =>
        For(spec)
            .Where(method => !method.IsSlow && (!method.IsFir || method.Id == DesignMethod.Equiripple))
            .Select(method => spec with { Method = method.Id })
            .Concat(AllowsMinimumPhase(spec) ? [OfMinimumPhase(spec)] : []);

    public static StageSpec OfMinimumPhase(StageSpec spec) =>
        spec with
        {
            Method = DesignMethod.Equiripple,
            Phase = PhaseKind.Minimum,
            LinearPhase = null,
        };

    private static bool IsMinimum(StageSpec spec) =>
        spec.Phase == PhaseKind.Minimum && MinimumPhase.Method.Designs(spec.Definition);
}
