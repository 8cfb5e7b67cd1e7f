using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>A whole filter in one of a library's formats.</summary>
/// <remarks>There is an attempt for each group of stages. It is null if no function can run the group.</remarks>
internal sealed class LibraryFit(Filter filter, SampleFormat format, IReadOnlyList<StageFit?> attempts)
{
    public Filter Filter => filter;

    public SampleFormat Format => format;

    /// <summary>One step of the filter's own samples, in this format.</summary>
    public double Lsb => format.Lsb(filter.SampleBits);

    /// <summary>The stages of a fit that <see cref="Choose"/> chose.</summary>
    public IEnumerable<StageFit> Stages => attempts.OfType<StageFit>();

    /// <summary>A function for each of the filter's stages.</summary>
    public IEnumerable<LibraryKernel> Kernels => Stages.SelectMany(stage => stage.Parts).Select(part => part.Kernel);

    /// <summary>The noise at the output, where later stages have amplified or removed that of earlier ones.</summary>
    /// <remarks>Only for a fit whose stages are all usable.</remarks>
    public NoiseLevel Noise =>
        field ??= attempts is [{ } lone]
            ? lone.Noise
            : new NoiseLevel(
                NoiseProbe.NoiseLsb(Format, [.. Stages.SelectMany(stage => stage.Parts)]),
                Stages.Min(stage => stage.Noise.LimitLsb)
            );

    private bool AreStagesUsable => attempts.All(stage => stage is { IsUsable: true });

    private bool IsUsable => AreStagesUsable && Noise.IsUsable && Unmet is null;

    /// <summary>What the library's coefficients miss of a requirement on the whole filter.</summary>
    private Check? Unmet =>
        filter.Requirement is { } requirement
            ? ChainJudge
                .Of(requirement, (filter with { Stages = [.. Kernels.Select(kernel => kernel.Stage)] }).Stages)
                .Checks.FirstOrDefault(check => !check.Met)
            : null;

    /// <summary>The library's output from rest.</summary>
    public double[] Run(double[] input) => Kernels.Aggregate(input, (signal, kernel) => kernel.Run(signal));

    /// <summary>"Stage 2", or "Stages 2 to 4" for a group that is split.</summary>
    public string Label(int index) =>
        filter.Groups.ElementAt(index) is { Parts.Length: > 1 and var parts, First: var first }
            ? $"Stages {first + 1} to {first + parts}"
            : $"Stage {filter.Groups.ElementAt(index).First + 1}";

    /// <summary>The first format that meets the spec quietly, or else the quietest that is usable.</summary>
    /// <returns>The fit, and why each format before it was passed over.</returns>
    public static (LibraryFit Fit, string[] PassedOver) Choose(Filter filter, DspLibrary library, SampleFormat? only)
    {
        var tried = new List<LibraryFit>();
        foreach (SampleFormat format in only is null ? library.FormatsFor(filter) : [only])
        {
            tried.Add(In(format, filter, library));
            if (tried[^1] is { IsUsable: true, Noise.IsQuiet: true })
            {
                break;
            }
        }

        LibraryFit chosen = tried.Where(fit => fit.IsUsable).MinBy(fit => fit.Noise.Lsb)
            ?? throw new RequirementException(
                $"{library.Name} cannot run this filter:{string.Concat(tried.Select(fit => $"\n  {fit.Objection}"))}\n",
                (
                    only is not null
                        ? $"Leave out {Control.Format} to try the others, or export"
                        : "Lower the rate or ease the spec, or export"
                ) + $" {Control.ExportTarget} c, which keeps the designer's own arithmetic."
            );
        return (chosen, [.. tried.TakeWhile(fit => fit != chosen).Select(fit => fit.Objection)]);
    }

    private string Objection
    {
        get
        {
            if (AreStagesUsable && Unmet is { } unmet)
            {
                return $"{Format.Name}, [require]: {unmet}";
            }

            if (AreStagesUsable && attempts.Count > 1)
            {
                return $"{Format.Name}: the whole filter has {Noise.Finding}";
            }

            (int index, StageFit? stage) = attempts.Index().MinBy(attempt => attempt.Item is { IsUsable: true });
            return $"{Format.Name}, {Label(index).ToLowerInvariant()}: "
                + (stage?.Flaw ?? "no function can run it in this format");
        }
    }

    /// <summary>Each stage's cheapest quiet function, or its quietest if the chain is noisy with those.</summary>
    private static LibraryFit In(SampleFormat format, Filter filter, DspLibrary library)
    {
        LibraryFit Fit(double enoughLsb) =>
            new(filter, format, [.. filter.Groups.Select(group => Best(group, library, format, enoughLsb))]);
        LibraryFit cheapest = Fit(NoiseLevel.QuietLsb);
        return filter.Groups.Count() > 1 && cheapest is { AreStagesUsable: true, Noise.IsQuiet: false }
            ? new[] { cheapest, Fit(enoughLsb: 0) }.MinBy(fit => fit.Noise.Lsb)!
            : cheapest;
    }

    private static StageFit? Best(StageGroup group, DspLibrary library, SampleFormat format, double enoughLsb)
    {
        Target target = (group.Spec ?? new StageSpec(FilterType.Coefficients)).TargetAt(group.RateHz);

        // The library must hold the implied limits too, if the stage itself does.
        Target strict = target with { IsStrict = true };
        target = Judge.Of(strict, group.Whole).Met ? strict : target;
        string? origin = null;
        if (format == SampleFormat.F32)
        {
            (group, origin) = SinglePrecision.Choose(group, target);
        }

        StageFit? best = null;
        foreach (LibraryKernel[] kernels in Candidates(group, target, library, format))
        {
            StageFit fit = StageFit.Of(kernels, group, target, format) with { Origin = origin };
            best = best is null || fit.Noise.Lsb < best.Noise.Lsb ? fit : best;
            if (best.Noise.Lsb <= enoughLsb)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>The ways to run a group, cheapest first, each with a function for every part.</summary>
    private static IEnumerable<LibraryKernel[]> Candidates(
        StageGroup group,
        Target target,
        DspLibrary library,
        SampleFormat format
    )
    {
        if (group.Parts is [var only])
        {
            return library.Kernels(only, target, format).Select(kernel => new[] { kernel });
        }

        // The spec is about the parts' product. Alone, a part has only its gain at 0 Hz to keep.
        LibraryKernel[] kernels =
        [
            .. group.Parts.SelectMany(part =>
            {
                Target own = new StageSpec(FilterType.Coefficients) { DcGain = part.DcGain }.TargetAt(part.RateHz);
                return library.Kernels(part, own, format).Take(1);
            }),
        ];
        return kernels.Length == group.Parts.Length ? [kernels] : [];
    }
}
