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
    // Auto does not try minimum phase above this length, which would use up the work allowed.
    private const int MaxTapsFactoredUnasked = 1000;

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
        Designing(spec)
            .Append(MinimumPhase.Method)
            .FirstOrDefault(one => one.Id != DesignMethod.Auto && one.Name == name);

    /// <summary>Whether a stage leaves its phase open, so that minimum phase may stand beside the methods.</summary>
    public static bool AllowsMinimumPhase(StageSpec spec) =>
        spec is { Phase: null, LinearPhase: not true, Order: null, Window: null, CutoffHz.IsEmpty: true }
        && spec is { PassShare: not null, StopGain: not null, IsSelective: true }
        && spec.Definition.OwnMethod(spec) is null
        && !KeyRules.Ignored(spec with { LinearPhase = null }, MinimumPhase.Method).Any();

    /// <summary>The methods to search when a stage has limits in time, out of those that can take it.</summary>
    /// <remarks>
    /// With tolerances, equiripple is the shortest FIR and can shape its step, so no other FIR method is added unless
    /// the filter is too long for that. Minimum phase is added, though auto otherwise leaves it out.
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
            && LengthEstimate.Taps(target) <= MaxTapsFactoredUnasked
                ? [MinimumPhase.Method]
                : Array.Empty<Method>(),
        ];
    }

    /// <summary>The methods that can take a stage as it is written.</summary>
    public static IEnumerable<Method> For(StageSpec spec) =>
        Designing(spec)
            .Where(method => spec.Method == DesignMethod.Auto || spec.Method == method.Id)
            .Where(method => KeyRules.Accepts(spec, method));

    /// <summary>
    /// The spec once for each quick method that takes all its keys. Of the linear-phase FIR methods, only equiripple is
    /// included.
    /// </summary>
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
